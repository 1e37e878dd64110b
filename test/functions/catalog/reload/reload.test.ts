import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { testCases } from "../../../support/cases";
import { byLabel, call } from "../../../support/eso";
import { bruteForce } from "./brute-force";

testCases("reload");

const between = (min, max) => fc.integer({ min: min * 1000, max: max * 1000 }).map((value) => value / 1000);

const smallGrants = fc
  .record({
    price: fc.oneof(fc.constant(20), between(12, 35)),
    strike: fc.constant(20),
    term: fc.oneof(fc.constantFrom(1, 2), between(0.05, 2)),
    volatility: between(0.15, 0.9),
    rate: between(-0.01, 0.09),
    dividendYield: fc.oneof(fc.constant(0), between(0, 0.08)),
    reloads: fc.constantFrom(0, 1, 2, 3, "unlimited"),
    taxRate: fc.constantFrom(0, 0.481),
    stepsPerYear: fc.constantFrom(2, 3, 4, 5),
    grant: fc.constantFrom("tendered", "one-for-one"),
    dividends: fc.constantFrom("continuous", "quarterly"),
    vesting: fc.constantFrom(0, 0.3, 0.5, 1),
    reloadVesting: fc.constantFrom(0, 0.25, 0.6, 1, 5),
  })
  .map((grant) => ({ ...grant, vesting: grant.vesting * grant.term }));

function reload(grant, output = "value") {
  const { price, strike, term, volatility, rate, dividendYield, reloads, taxRate, ...settings } = grant;
  const text = Object.entries({ ...settings, output }).map(([name, value]) => `${name}=${value}`);
  return call("RELOAD", price, strike, term, volatility, rate, dividendYield, reloads, taxRate, text.join("; "));
}

const NORWEST = { price: 14.53, strike: 14.53, term: 10, volatility: 0.273, rate: 0.07, dividendYield: 0.03 };

describe("against a tree for every node", () => {
  test("the value", () => {
    fc.assert(
      fc.property(smallGrants, (grant) => {
        expect(reload(grant)).toBeCloseTo(bruteForce(grant).value, 8);
      }),
      { numRuns: 150 },
    );
  });

  test("every node of output=tree", () => {
    fc.assert(
      fc.property(smallGrants, (grant) => {
        const { at, steps } = bruteForce(grant);
        const [, ...nodes] = reload(grant, "tree");
        expect(nodes).toHaveLength(((steps + 1) * (steps + 2)) / 2);
        for (const [step, , , price, hold, exercise, value] of nodes) {
          const expected = at(step, price);
          const errors = [hold - expected.hold, exercise - expected.exercise, value - Math.max(hold, exercise)];
          expect(Math.hypot(...errors)).toBeLessThan(1e-7);
        }
      }),
      { numRuns: 25 },
    );
  });

  test("the boundary is the lowest level at which exercise beats holding", () => {
    fc.assert(
      fc.property(smallGrants, (grant) => {
        const { at, up, steps } = bruteForce(grant);
        const gainsByExercise = (step, price) => at(step, price).exercise > at(step, price).hold + 1e-8;
        const [, ...rows] = reload(grant, "boundary");
        expect(rows[steps]).toEqual([grant.term, 20, 1]);
        rows.slice(0, -1).forEach(([, price], step) => {
          if (price === "") return expect(gainsByExercise(step, 60)).toBe(false);
          expect([gainsByExercise(step, price), gainsByExercise(step, price / up)]).toEqual([true, false]);
        });
      }),
      { numRuns: 25 },
    );
  });

  test("a rate curve, with reloads that vest", () => {
    const grant = { ...NORWEST, term: 2, reloads: 2, taxRate: 0.3, stepsPerYear: 4, reloadVesting: 0.75 };
    // A spline through two points is a straight line.
    const accruedRate = (years) => years * (0.02 + 0.04 * Math.max(0, years - 1));
    expect(reload({ ...grant, rate: "1y 2%; 2y 6%" })).toBeCloseTo(bruteForce({ ...grant, accruedRate }).value, 9);
  });

  test("a volatility curve, on steps of equal variance", () => {
    const grant = { ...NORWEST, term: 2, volatility: 0.4, reloads: "unlimited", stepsPerYear: 4, reloadVesting: 0.5 };
    // Total variance is 0.25 after a year and 0.32 after two, so each of the eight steps has 0.04.
    const dateOf = (step) => (step <= 6 ? (0.04 * step) / 0.25 : 1 + (0.04 * step - 0.25) / 0.07);
    const expected = bruteForce({ ...grant, dateOf }).value;
    expect(reload({ ...grant, volatility: "1y 50%; 2y 40%" })).toBeCloseTo(expected, 9);
  });
});

describe("known limits", () => {
  test("leaving out remote nodes changes nothing, even at extreme volatility", () => {
    for (const volatility of [0.05, 2.5]) {
      const grant = { ...NORWEST, volatility, reloads: 0, stepsPerYear: 20 };
      expect(reload(grant)).toBeCloseTo(reload(grant, "tree")[1][6], 10);
    }
  });

  test("with no exercise before expiry it is Black-Scholes, on curves too", () => {
    const market = { volatility: "1y 45%; 10y 30%", rate: "1y 2%; 5y 4%; 10y 5%", dividendYield: "1y 1%; 10y 3%" };
    const value = reload({ ...NORWEST, ...market, reloads: 3, vesting: 10, stepsPerYear: 200 });
    expect(value).toBeCloseTo(call("BS", 14.53, 14.53, 10, ...Object.values(market)), 2);
  });

  test("unlimited one-for-one reloads at a zero rate collect the highest price", () => {
    // A fixed-strike lookback (Conze and Viswanathan 1991) with d = σ√T/2, on a discretely watched price
    // (Broadie, Glasserman and Kou 1999, with the shift of 1/2 that a tree has).
    const [d, cdf, density] = [0.15, 0.5596176924, 0.3944793309];
    const highest = (2 * cdf + 2 * d * (d * cdf + density)) * Math.exp((-0.5 * 0.3) / Math.sqrt(2500));
    const value = call("RELOAD", 1, 1, 1, 0.3, 0, 0, "unlimited", 0, "grant=one-for-one; stepsPerYear=2500");
    expect(value).toBeCloseTo(highest - 1, 4);
  });

  test("with no dividends, an option with unlimited reloads is exercised whenever it is in the money", () => {
    // Dybvig and Loewenstein (2003).
    const [, ...rows] = reload({ ...NORWEST, dividendYield: 0, reloads: "unlimited" }, "boundary");
    for (const [, , multiple] of rows.slice(0, -1)) expect(multiple).toBeCloseTo(Math.exp(0.273 / Math.sqrt(12)), 9);
  });

  test("zeros, when allowed", () => {
    expect(reload({ ...NORWEST, price: 20, term: 0, zeros: "allow" })).toBeCloseTo(20 - 14.53, 12);
    expect(reload({ ...NORWEST, strike: 0, zeros: "allow" })).toBeCloseTo(14.53, 12);
    const certain = { ...NORWEST, volatility: 0, dividendYield: 0, reloads: 0, zeros: "allow" };
    expect(reload(certain)).toBeCloseTo(14.53 * (1 - Math.exp(-0.7)), 9);
  });
});

test("value rises with reloads, falls with vesting, scales, and stays below the price when shares are tendered", () => {
  fc.assert(
    fc.property(smallGrants, (small) => {
      const grant = { ...small, term: small.term * 5, stepsPerYear: 6, grant: "tendered", taxRate: 0, reloads: 2 };
      const value = reload(grant);
      const unlimited = reload({ ...grant, reloads: "unlimited" });
      expect(reload({ ...grant, reloads: 1 })).toBeLessThanOrEqual(value + 1e-10);
      expect(value).toBeLessThanOrEqual(unlimited + 1e-10);
      expect(unlimited).toBeLessThan(grant.price);
      expect(reload({ ...grant, vesting: 0, reloadVesting: 0 })).toBeGreaterThanOrEqual(value - 1e-10);
      expect(reload({ ...grant, price: grant.price * 7, strike: 140 })).toBeCloseTo(7 * value, 8);
    }),
    { numRuns: 40 },
  );
});

test("the paper's appendix exercises early at node D only", () => {
  const settings = "convention=published; stepsPerYear=1; grant=one-for-one; output=tree";
  const early = call("RELOAD", 10, 10, 3, 0.3, 0.07, 0, 1, 0, settings).filter(
    (row) => row[0] < 3 && row[7] === "Exercise",
  );
  expect(early.map((row) => row.slice(0, 3))).toEqual([[2, 2, 2]]);
  expect(early[0][5]).toBeCloseTo(11.44, 1);
});

test("details split the value and warn of what has no effect", () => {
  const details = byLabel(reload({ ...NORWEST, reloads: 1, taxRate: 0.481, convention: "published" }, "details"));
  // The paper's figures for Norwest.
  expect(details["Value without reloads"]).toBeCloseTo(5.23, 2);
  expect(details["Increase from the reload feature"]).toBeCloseTo(0.24, 2);
  expect(details.Warnings).toMatch(/understates/);
  const warnings = (changes) => byLabel(reload({ ...NORWEST, ...changes }, "details")).Warnings;
  expect(warnings({ taxRate: 0.4, grant: "one-for-one" })).toMatch(/taxRate has no effect/);
  expect(warnings({ reloads: 0, reloadVesting: 1 })).toMatch(/no reloads/);
  expect(warnings({ volatility: 0.02 })).toMatch(/of the variance/);
  expect(warnings({ reloads: 0 })).toBe("None");
});

test.each([
  [{ reloads: -1 }, /reloads is -1.*"unlimited"/],
  [{ reloads: "many" }, /reloads is "many"/],
  [{ taxRate: 48.1 }, /taxRate.*did you mean 48.1%/],
  [{ vesting: 11 }, /vesting is 11 years.*term of 10/],
  [{ volatility: 0.005 }, /volatility is too low.*Raise stepsPerYear/],
  [{ stepsPerYear: 20000 }, /200000 steps.*at most 10000/],
  [{ stepsPerYear: 5000, reloads: 500 }, /limit is 4 billion.*"unlimited"/],
])("refuses %o", (changes, message) => {
  expect(() => reload({ ...NORWEST, ...changes })).toThrow(message);
});

test("refuses to list a tree that is too large", () => {
  expect(() => reload({ ...NORWEST, stepsPerYear: 252 }, "tree")).toThrow(/2520 steps.*at most 600/);
});
