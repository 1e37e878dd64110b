import { expect, test } from "vitest";
import { normalDensity } from "../../../../src/numerics/normal";
import { byLabel, call } from "../../../support/eso";

const refined = (life, vesting, deviation, settings) =>
  call("REFINED", 20, 20, life, 0.42, 0.042, 0, vesting, null, deviation, settings);

/** With no dividend each life is worth Black-Scholes, so the average is a plain midpoint sum. */
function averageOverLives(mean, vesting, deviation, term) {
  let [sum, mass] = [0, 0];
  for (let years = vesting + 0.001; years < mean + 7 * deviation; years += 0.002) {
    const weight = normalDensity((years - mean) / deviation);
    sum += weight * call("BS", 20, 20, Math.min(years, term), 0.42, 0.042);
    mass += weight;
  }
  return sum / mass;
}

test.each([
  [2, 0, 2, 50],
  [4, 3, 1.5, 50],
  [6, 1, 2, 7],
  [3, 3, 1, 3.5],
])(
  "a life of %d, vesting %d, deviation %d and term %d is cut at vesting and capped at the term",
  (life, vesting, deviation, term) => {
    const gap = refined(life, vesting, deviation, `term=${term}`) - averageOverLives(life, vesting, deviation, term);
    expect(Math.abs(gap)).toBeLessThan(2e-5 * 20);
  },
);

test("a fixed life is the lattice run to that life", () => {
  expect(call("REFINED", 50, 45, 6, 0.3, 0.04, 0.03, 2, 1.8)).toBe(
    call("LATTICE", 50, 45, 6, 0.3, 0.04, 0.03, 2, 0, 1.8),
  );
});

test("the term caps a fixed life, with a warning", () => {
  const details = byLabel(refined(8, 0, 0, "term=7; output=details"));
  expect(details.Value).toBe(refined(7, 0, 0));
  expect(details.Warnings).toMatch(/term, which caps it/);
});

test("without steps the illiquidity discount is that of 120 steps, with a warning", () => {
  const details = byLabel(refined(6, 3, 0, "illiquidity=true; output=details"));
  const onTree = refined(6, 3, 0, "steps=120") - refined(6, 3, 0, "steps=120; illiquidity=true");
  expect(details["Illiquidity discount"]).toBeCloseTo(onTree, 12);
  expect(details.Value).toBeCloseTo(refined(6, 3, 0) - onTree, 12);
  expect(details.Warnings).toMatch(/ASC 718 does not allow/);
});

test.each([
  [[3, 4, 0], /vesting is 4 years, but must be at most the expectedLife of 3/],
  [[6, 4, 0, "term=3"], /at most the term of 3/],
  [[6, 0, 1, "steps=20000"], /steps is 20000, but with a lifeDeviation/],
])("%j is refused", (args, message) => expect(() => refined(...args)).toThrow(message));
