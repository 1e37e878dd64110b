import fc from "fast-check";
import { expect, test } from "vitest";
import { latticeLife, latticeValue } from "../../../../src/valuation/lattice/lattice";

/** Hull and White's (2004) tree as a textbook gives it: every node, and nothing skipped. */
function textbookTree({
  price,
  term,
  volatility,
  rate,
  dividendYield,
  vesting,
  exit,
  preVestExit,
  multiple,
  steps,
  blackoutDays,
}) {
  const dt = term / steps;
  const up = Math.exp(volatility * Math.sqrt(dt));
  const p = (Math.exp((rate - dividendYield) * dt) - 1 / up) / (up - 1 / up);
  const priceAt = (step, ups) => price * up ** (2 * ups - step);
  let nodes = Array.from({ length: steps + 1 }, (_, ups) => ({
    value: Math.max(priceAt(steps, ups) - 100, 0),
    life: 0,
  }));
  for (let step = steps - 1; step >= 0; step--) {
    const isOpen = (step * dt + 1e-10) % 0.25 < 0.25 - blackoutDays / 365;
    nodes = nodes.slice(1).map((high, ups) => {
      const low = nodes[ups];
      const held = Math.exp(-rate * dt) * (p * high.value + (1 - p) * low.value);
      const life = dt + p * high.life + (1 - p) * low.life;
      if (step * dt < vesting - 1e-9) return { value: held * Math.exp(-preVestExit * dt), life };
      const payoff = Math.max(priceAt(step, ups) - 100, 0);
      if (isOpen && (multiple ? priceAt(step, ups) >= 100 * multiple : payoff > held))
        return { value: payoff, life: 0 };
      const stay = Math.exp(-exit * dt);
      return { value: stay * held + (1 - stay) * payoff, life: stay * life };
    });
  }
  return nodes[0];
}

const percent = (min, max) => fc.noBias(fc.integer({ min, max })).map((whole) => whole / 100);

test("the tree that skips unlikely and exercised nodes equals the whole tree", () => {
  const inputs = fc.record({
    price: percent(3000, 40000),
    term: percent(50, 1000),
    volatility: percent(15, 150),
    rate: percent(-2, 8),
    dividendYield: percent(1, 12),
    vestedShare: fc.oneof(fc.constant(0), percent(0, 100)),
    exit: fc.oneof(fc.constant(0), percent(0, 50)),
    preVestExit: percent(0, 10),
    multiple: fc.option(percent(101, 300), { nil: undefined, freq: 2 }),
    steps: fc.integer({ min: 20, max: 250 }),
    blackoutDays: fc.constantFrom(0, 0, 40),
  });
  fc.assert(
    fc.property(inputs, (drawn) => {
      const vesting = drawn.vestedShare * drawn.term;
      const ours = [
        { strike: 100, termYears: drawn.term, vestingYears: vesting, blackoutDays: drawn.blackoutDays },
        drawn,
        { exitIntensity: drawn.exit, preVestExitIntensity: drawn.preVestExit, multiple: drawn.multiple },
        { steps: drawn.steps },
      ];
      const whole = textbookTree({ ...drawn, vesting });
      expect(latticeValue(...ours).figure).toBeCloseTo(whole.value, 8);
      expect(latticeLife(...ours).figure).toBeCloseTo(whole.life, 8);
    }),
  );
});
