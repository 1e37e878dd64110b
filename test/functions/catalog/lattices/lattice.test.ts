import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { byLabel, call } from "../../../support/eso";

const percent = (min, max) => fc.noBias(fc.integer({ min, max })).map((whole) => whole / 100);
const markets = fc.tuple(
  percent(2000, 15000),
  fc.constant(50),
  percent(25, 1200),
  percent(5, 150),
  percent(-2, 10),
  percent(0, 10),
);
const grants = fc
  .tuple(markets, percent(0, 100), percent(0, 40), fc.option(percent(100, 400), { freq: 2 }))
  .map(([market, vestedShare, exitRate, multiple]) => [...market, vestedShare * market[2], exitRate, multiple]);
const holds = (inputs, claim) => fc.assert(fc.property(inputs, claim), { numRuns: 40 });
const expectWithin = (actual, expected, tolerance) =>
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance);

const GRANT = [50, 50, 10, 0.3, 0.075, 0.025, 3, 0.05, 2.2];
const RATES = "1y 1.78%; 3y 3.1%; 5y 3.85%; 10y 4.72%";

describe("identities", () => {
  test("with no early exercise each lattice gives Black-Scholes", () => {
    holds(markets, (market) => {
      const [expected, term] = [call("BS", ...market), market[2]];
      const nobody = [
        ["Level", 0, 1],
        ["<100%", 0, 0],
      ];
      expect(call("LATTICE", ...market, 0, 0, null, "exercise=expiry")).toBeCloseTo(expected, 10);
      expect(call("LATTICE", ...market, term, 0.2, 1.5)).toBeCloseTo(expected, 10);
      expect(call("REFINED", ...market, term)).toBeCloseTo(expected, 10);
      expect(call("ACTUARIAL", ...market, nobody)).toBeCloseTo(expected, 10);
      // A trace of leavers takes the same option through the grids.
      expectWithin(call("LATTICE", ...market, 0, 1e-9, null, "exercise=expiry"), expected, 2e-5 * market[0]);
    });
  });

  test("values scale with price and strike, and lie between 0 and the price", () => {
    holds(grants, ([price, strike, ...rest]) => {
      const value = call("LATTICE", price, strike, ...rest);
      expect(call("LATTICE", 1000 * price, 1000 * strike, ...rest) / 1000).toBeCloseTo(value, 7);
      expect(value).toBeGreaterThanOrEqual(0);
      expect(value).toBeLessThanOrEqual(price);
    });
  });

  test("optimal exercise is worth at least as much as a multiple, and a blackout takes from it", () => {
    holds(grants, (grant) => {
      const [optimal, slack] = [call("LATTICE", ...grant.with(8, null)), 2e-5 * grant[0]];
      expect(call("LATTICE", ...grant)).toBeLessThan(optimal + slack);
      expect(call("LATTICE", ...grant.with(8, null), "blackoutDays=40")).toBeLessThan(optimal + slack);
    });
  });

  test("a curve that is all but flat gives the number's result", () => {
    const curveAt = (level) => `1y ${level * 100}%; 5y ${level * 100 + 1e-7}%`;
    holds(grants, (grant) => {
      const onCurves = grant.map((value, index) => (index >= 3 && index <= 5 ? curveAt(value) : value));
      expectWithin(call("LATTICE", ...onCurves), call("LATTICE", ...grant), 2e-5 * grant[0]);
      expect(call("LATTICE", ...onCurves, "steps=150")).toBeCloseTo(call("LATTICE", ...grant, "steps=150"), 4);
    });
  });

  test("the tree approaches the converged value and life, on curves too", () => {
    const grant = [50, 50, 10, "1y 50%; 5y 40%; 10y 35%", RATES, "1y 4%; 10y 3%", 2, 0.05, null];
    expectWithin(call("LATTICE", ...grant, "steps=4000"), call("LATTICE", ...grant), 0.003);
    expectWithin(call("LATTICE", ...grant, "steps=4000; output=life"), call("LATTICE", ...grant, "output=life"), 0.02);
  });

  test("simulation with more dates approaches the lattice", () => {
    const gapWith = (steps) => Math.abs(call("MONTECARLO", ...GRANT, `steps=${steps}`) - call("LATTICE", ...GRANT));
    expect(gapWith(4000)).toBeLessThan(gapWith(40) / 3);
  });

  test("leaving before vesting scales the value and leaves the life alone", () => {
    expect(call("LATTICE", ...GRANT, "preVestExit=10%")).toBeCloseTo(call("LATTICE", ...GRANT) * 0.9 ** 3, 9);
    expect(call("LATTICE", ...GRANT, "preVestExit=10%; output=life")).toBe(call("LATTICE", ...GRANT, "output=life"));
  });

  test("an annual exit rate is the intensity -ln(1 - rate)", () => {
    const asIntensity = call("LATTICE", ...GRANT.with(7, -Math.log(0.95)), "exitBasis=intensity");
    expect(asIntensity).toBeCloseTo(call("LATTICE", ...GRANT), 9);
  });

  test("the equivalent term passes the contractual one when early exercise adds value", () => {
    const grant = [50, 50, 10, 0.3, 0.04, 0.01];
    const years = call("LATTICE", ...grant, 0, 0, null, "output=equivalentTerm");
    expect(years).toBeGreaterThan(10);
    expect(call("BS", ...grant.with(2, years))).toBeCloseTo(call("LATTICE", ...grant), 9);
  });

  test("a tree over a vanishing term gives the intrinsic value", () => {
    expect(call("LATTICE", 60, 50, 1e-77, 0.3, 0.04, 0, 0, 0, 2, "steps=50")).toBeCloseTo(10, 10);
  });

  test("Black-Scholes at the equivalent term gives the lattice's value", () => {
    const years = call("LATTICE", ...GRANT, "output=equivalentTerm");
    expect(call("BS", ...GRANT.slice(0, 6).with(2, years))).toBeCloseTo(call("LATTICE", ...GRANT), 9);
  });
});

describe("smoothness", () => {
  const names = ["price", "strike", "term", "volatility", "rate", "dividendYield", "vesting", "exitRate", "multiple"];
  test.each(names)("in %s, third differences over steps of 0.1%% stay under a millionth of the price", (name) => {
    const index = names.indexOf(name);
    for (const grant of name === "multiple" ? [GRANT] : [GRANT, GRANT.with(8, null)]) {
      const column = Array.from({ length: 100 }, (_, step) => [grant[index] * (0.95 + step / 1000)]);
      const v = call("LATTICE", ...grant.with(index, column)).flat();
      const thirds = v.slice(3).map((value, at) => Math.abs(value - 3 * v[at + 2] + 3 * v[at + 1] - v[at]));
      expect(Math.max(...thirds)).toBeLessThan(1e-6 * 50);
    }
  });
});

describe("limiting cases, by arithmetic", () => {
  test("a vested holder at or past the multiple exercises at once", () => {
    expect(call("LATTICE", 120, 50, 10, 0.3, 0.05, 0, 0, 0, 2)).toBeCloseTo(70, 10);
    expect(call("LATTICE", 50, 50, 10, 0.3, 0.05, 0, 0, 0, 1)).toBe(0);
    expect(call("LATTICE", 120, 50, 10, 0.3, 0.05, 0, 0, 0, 2, "output=life")).toBe(0);
  });

  test("a term, strike or volatility of 0", () => {
    expect(call("LATTICE", 60, 50, 0, 0.3, 0.05, 0.02, 0, 0.1, null, "zeros=allow")).toBe(10);
    expect(call("LATTICE", 50, 0, 10, 0.3, 0.05, 0.02, 2, 0.1, null, "zeros=allow")).toBeCloseTo(
      50 * Math.exp(-0.04),
      6,
    );
    // The price grows at 5% a year until it reaches 65.
    const value = call("LATTICE", 50, 50, 10, 0, 0.075, 0.025, 3, 0, 1.3, "zeros=allow");
    expectWithin(value, 15 * Math.exp((-0.075 * Math.log(1.3)) / 0.05), 0.001);
  });

  test("with a high yield and a long term, optimal exercise is the perpetual option's (McKean 1965)", () => {
    const [volatility, rate, dividendYield] = [0.2, 0.3, 0.4];
    const drift = (rate - dividendYield) / volatility ** 2 - 0.5;
    const power = Math.sqrt(drift ** 2 + (2 * rate) / volatility ** 2) - drift;
    const boundary = power / (power - 1);
    const grant = [50, 50, 40, volatility, rate, dividendYield, 0, 0];
    expectWithin(call("LATTICE", ...grant), 50 * (boundary - 1) * boundary ** -power, 0.001);
    expectWithin(
      call("LATTICE", ...grant, null, "output=life"),
      call("LATTICE", ...grant, boundary, "output=life"),
      0.005,
    );
  });
});

describe("outputs", () => {
  test("details have the same labels whatever the method, and an error estimate within the stated accuracy", () => {
    const detailsWith = (settings) => call("LATTICE", ...GRANT, `${settings} output=details`);
    const details = byLabel(detailsWith(""));
    expect(detailsWith("steps=10;").map(([label]) => label)).toEqual(Object.keys(details));
    expect(details).toMatchObject({ Value: call("LATTICE", ...GRANT), Warnings: "None" });
    expect(details["Expected life"]).toBe(call("LATTICE", ...GRANT, "output=life"));
    expect(details["Error estimate"]).toBeGreaterThan(0);
    expect(details["Error estimate"]).toBeLessThan(0.001);
  });

  test("a setting without effect is warned about", () => {
    const warningsOf = (grant, settings) => byLabel(call("LATTICE", ...grant, `${settings}; output=details`)).Warnings;
    expect(warningsOf(GRANT, "exercise=expiry")).toMatch(/exercise has no effect/);
    expect(warningsOf(GRANT.with(8, null), "exercise=expiry; blackoutDays=20")).toMatch(/blackoutDays has no effect/);
  });

  test("the tree lists each node, with an up factor of 2 and so an up probability of 1/3", () => {
    const rows = call("LATTICE", 100, 100, 2, Math.LN2, 0, 0, 1, 0, 2, "steps=2; output=tree");
    const rounded = rows.map((row) => row.map((cell) => (typeof cell === "number" ? Number(cell.toFixed(2)) : cell)));
    expect(rounded).toEqual([
      ["Step", "Years", "Up moves", "Share price", "Hold value", "Exercise value", "Option value", "Decision"],
      [0, 0, 0, 100, 33.33, 0, 33.33, "Unvested"],
      [1, 1, 0, 50, 0, 0, 0, "Hold"],
      [1, 1, 1, 200, 100, 100, 100, "Exercise"],
      [2, 2, 0, 25, 0, 0, 0, "Expire"],
      [2, 2, 1, 100, 0, 0, 0, "Expire"],
      [2, 2, 2, 400, 0, 300, 300, "Exercise"],
    ]);
  });

  test.each([
    [[...GRANT, "output=tree"], /steps is not given, but output=tree needs/],
    [[...GRANT.with(0, 5e-324), "output=equivalentTerm"], /too extreme/],
    [[...GRANT, "steps=251; output=tree"], /steps is 251/],
    [[...GRANT.with(3, 0), "steps=10; zeros=allow"], /tree needs a volatility/],
    [[50, 50, 10, 0.3, 0.02, 0.08, 0, 0, null, "output=equivalentTerm"], /no term of up to 50 years/],
  ])("%j is refused", (args, message) => expect(() => call("LATTICE", ...args)).toThrow(message));
});
