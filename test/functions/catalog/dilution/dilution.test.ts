import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FUNCTIONS } from "../../../../functions/catalog";
import { evaluate } from "../../../../functions/core/evaluate";
import { testCases } from "../../../support/cases";
import { byLabel, call } from "../../../support/eso";
import { bruteForce } from "./brute-force";

testCases("dilution");

const HEADER = ["Options", "Strike", "Term"];
const SHARES = 1e7;
const PRICE = 40;
const TYPICAL = { volatility: 0.35, rate: 0.04, dividendYield: 0.01 };

const between = (min, max) =>
  fc.integer({ min: Math.round(min * 100), max: Math.round(max * 100) }).map((value) => value / 100);
const markets = fc.record({ volatility: between(0.35, 1.2), rate: between(0, 0.08), dividendYield: between(0, 0.06) });

/** Sorted by term and then strike, with up to 738% dilution in all: the most in Bodurtha's sample. */
const tranchesOf = (count, term = between(1, 10)) =>
  fc
    .tuple(
      fc.constantFrom(0.08, 1, 7.38),
      fc.array(fc.tuple(between(0.1, 1), between(10, 100), term), { minLength: count, maxLength: count }),
    )
    .map(([dilution, rows]) => {
      const total = rows.reduce((sum, [weight]) => sum + weight, 0);
      return rows
        .map(([weight, ...terms]) => [(SHARES * dilution * weight) / total, ...terms])
        .sort((a, b) => a[2] - b[2] || a[1] - b[1]);
    });

const run = ({ volatility, rate, dividendYield }, rows, settings) =>
  call("TRANCHES", PRICE, volatility, rate, dividendYield, SHARES, [HEADER, ...rows], settings);
const valuesOf = (...inputs) => run(...inputs).flat();
const diluted = ({ volatility, rate, dividendYield }, [options, strike, term], settings) =>
  call("DILUTED", PRICE, strike, term, volatility, rate, dividendYield, SHARES, options, settings);
const largestGap = (first, second) => Math.max(...first.map((value, at) => Math.abs(value - second[at]))) / PRICE;

/** At the equity that was solved for, brute force must give the same values and the traded price and volatility. */
function expectBruteForce(market, tranches, details, values, tolerance, points) {
  const [equity, volatility] = [details["Equity value"], details["Equity volatility"]];
  const exact = bruteForce({ ...market, equity, volatility, shares: SHARES, tranches }, points);
  expect(largestGap([...values, PRICE], [...exact.values, exact.price])).toBeLessThan(tolerance);
  expect(Math.abs(exact.shareVolatility / market.volatility - 1)).toBeLessThan(10 * tolerance);
}

describe("against brute force", () => {
  test("one tranche, over the whole range", () => {
    const wide = fc.record({ volatility: between(0.02, 3), rate: between(-0.02, 0.2), dividendYield: between(0, 0.2) });
    fc.assert(
      fc.property(wide, tranchesOf(1, between(0.01, 30)), (market, tranches) => {
        const details = byLabel(diluted(market, tranches[0], "output=details"));
        expectBruteForce(market, tranches, details, [details.Value], 1e-5);
      }),
    );
  });

  test.each([
    ["two tranches", tranchesOf(2), 20, 60],
    ["two tranches days apart", tranchesOf(2, between(5, 5.03)), 6, 300],
    ["three tranches", tranchesOf(3), 8, 32],
    ["four tranches", tranchesOf(4), 2, 16],
    ["four tranches on two dates", tranchesOf(4, fc.constantFrom(3, 6)), 5, 24],
  ])("%s", (_, arbitrary, numRuns, points) => {
    fc.assert(
      fc.property(markets, arbitrary, (market, tranches) => {
        const details = byLabel(run(market, tranches, "output=details"));
        const values = tranches.map((_, at) => details[`Tranche ${at + 1} diluted value`]);
        expectBruteForce(market, tranches, details, values, 3e-5, points);
      }),
      { numRuns },
    );
  });
});

describe("many tranches", () => {
  test("equal tranches merge", () => {
    const whole = diluted(TYPICAL, [7.38 * SHARES, 30, 6]);
    expect(largestGap(valuesOf(TYPICAL, Array(50).fill([0.1476 * SHARES, 30, 6])), Array(50).fill(whole))).toBeLessThan(
      1e-9,
    );
  });

  test("50 nearly equal tranches on two dates give the two-tranche result, through an interpolated share count", () => {
    const two = [
      [3 * SHARES, 30, 4],
      [4.38 * SHARES, 45, 8],
    ];
    const split = two.flatMap(([options, strike, term]) =>
      Array.from({ length: 25 }, (_, at) => [options / 25, strike + at * 1e-7, term]),
    );
    const expected = valuesOf(TYPICAL, two).flatMap((value) => Array(25).fill(value));
    expect(largestGap(valuesOf(TYPICAL, split), expected)).toBeLessThan(1e-5);
  });

  test("47 tiny tranches leave three large ones as they were", () => {
    const large = [
      [2 * SHARES, 25, 2.5],
      [3 * SHARES, 50, 5.5],
      [2.38 * SHARES, 35, 8.5],
    ];
    const tiny = Array.from({ length: 47 }, (_, at) => [1 + at / 7, 20 + at, 0.21 * (at + 1)]);
    expect(largestGap(valuesOf(TYPICAL, large), valuesOf(TYPICAL, [...large, ...tiny]))).toBeLessThan(3e-5);
  });

  test("the order of the rows changes nothing, and values lie between 0 and the price", () => {
    fc.assert(
      fc.property(markets, tranchesOf(6, fc.constantFrom(1, 2.5, 4, 9)), (market, tranches) => {
        const values = valuesOf(market, tranches);
        expect(valuesOf(market, tranches.toReversed())).toEqual(values.toReversed());
        for (const value of values) expect(value >= 0 && value < PRICE).toBe(true);
      }),
      { numRuns: 6 },
    );
  });

  test("with no options outstanding each is Black-Scholes, on rate and yield curves too", () => {
    const market = { volatility: 0.9, rate: "1y 2%; 5y 4%; 10y 5%", dividendYield: "1y 0%; 10y 3%" };
    const rows = [0.02, 3, 3.001, 10].map((term, at) => [0, 38 + 3 * at, term]);
    const plain = rows.map(([, strike, term]) => call("BS", PRICE, strike, term, ...Object.values(market)));
    expect(largestGap(valuesOf(market, rows), plain)).toBeLessThan(1e-5);
    expect(diluted(market, rows[3])).toBeCloseTo(plain[3], 9);
  });
});

test("zeros, when allowed", () => {
  const certain = { volatility: 0, rate: 0, dividendYield: 0 };
  expect(diluted(certain, [SHARES, 30, 5], "zeros=allow")).toBeCloseTo(10, 8);
  expect(diluted(TYPICAL, [SHARES, 30, 0], "zeros=allow")).toBeCloseTo(10, 8);
  // A tranche with no strike and no dividends is as good as shares; the other is then worth S − X for certain.
  const rows = [
    [SHARES, 0, 0],
    [SHARES, 30, 5],
  ];
  expect(largestGap(valuesOf(certain, rows, "zeros=allow"), [40, 10])).toBeLessThan(1e-6);
});

describe("Bodurtha's average firm", () => {
  const rows = [HEADER, [6008216, 15.09, 5.46], [6258177, 27.9, 8.07]];
  const firm = (settings) => call("TRANCHES", 37.6, 0.4504, 0.0571, 0.0075, 178518223, rows, settings);

  test("the published convention leaves out the second tranche's own dilution", () => {
    // His formula on his inputs; he prints 23.54.
    expect(firm("convention=published")[1][0]).toBeCloseTo(23.58, 2);
    expect(byLabel(firm("convention=published; output=details")).Warnings).toMatch(/overstates/);
  });

  test("details and comparison set the three methods side by side", () => {
    const details = byLabel(firm("output=details"));
    const [strike, term] = [details["Average strike"], details["Average term"]];
    expect(strike).toBeCloseTo((6008216 * 15.09 + 6258177 * 27.9) / 12266393, 9);
    const single = call("DILUTED", 37.6, strike, term, 0.4504, 0.0571, 0.0075, 178518223, 12266393);
    const plain = call("BS", 37.6, 27.9, 8.07, 0.4504, 0.0571, 0.0075);
    expect(firm("output=comparison")[2]).toEqual([2, ...rows[2], firm()[1][0], plain, single]);
    expect(details["Tranche 2 Black-Scholes value"]).toBe(plain);
    expect(details["Total single-average value"]).toBeCloseTo(single * 12266393, 3);
    expect(details["Estimated grid error per option"]).toBeLessThan(1e-4);
  });
});

test.each([
  ["counts in different units", () => diluted(TYPICAL, [1000 * SHARES, 30, 5]), /100 times shares.*same unit/],
  ["a volatility curve", () => diluted({ ...TYPICAL, volatility: "1y 30%; 2y 35%" }, [1, 30, 5]), /cannot be a curve/],
  [
    "a bad row",
    () =>
      run(TYPICAL, [
        [1, 30, 5],
        [-1, 30, 5],
      ]),
    /row 3.*Options is -1/,
  ],
  ["too many rows", () => run(TYPICAL, Array(501).fill([1, 30, 5])), /500/],
  [
    "the paper's formula beyond two tranches",
    () =>
      run(
        TYPICAL,
        [1, 2, 3].map((term) => [1, 30, term]),
        "convention=published",
      ),
    /two tranches/,
  ],
  [
    "a volatility that no equity gives",
    () =>
      run({ ...TYPICAL, volatility: 0.13 }, [
        [2.41 * SHARES, 77, 2.24],
        [4.97 * SHARES, 11, 4.29],
      ]),
    /no equity volatility/,
  ],
])("refuses %s", (_, attempt, message) => {
  expect(attempt).toThrow(message);
});

describe("TRANCHES on small tranches with close dates", () => {
  const rows = Array.from({ length: 20 }, (_, row) => [SHARES / 500, 20 + ((row * 37) % 60), 9 + row / 50]);
  const argumentsOf = (table, settings) => [PRICE, 0.35, 0.04, 0.01, SHARES, [HEADER, ...table], settings];

  test("keeps its accuracy, and reports progress that only rises", () => {
    const seen = [];
    const table = evaluate(FUNCTIONS.get("TRANCHES"), argumentsOf(rows, "output=details"), (done) => seen.push(done));
    expect(byLabel(table)["Estimated grid error per option"]).toBeLessThan(1e-5 * PRICE);
    expect(seen).toEqual(seen.toSorted((a, b) => a - b));
    expect([seen[0] < 0.1, seen.at(-1) > 0.5, seen.at(-1) <= 1]).toEqual([true, true, true]);
  });

  test("warns of a total that the rows do not add up to", () => {
    const table = [...rows.slice(0, 2).map((row) => ["", ...row]), ["Total", SHARES, 40, 9]];
    const args = argumentsOf([], "output=details").with(5, [["Range", ...HEADER], ...table]);
    expect(byLabel(call("TRANCHES", ...args)).Warnings).toMatch(/total in tranches row 4 is not the sum/);
  });
});
