import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { expectGrid, testCases } from "../../support/cases";
import { byLabel, call } from "../../support/eso";

testCases("closed-form");

const between = (min, max) => fc.integer({ min: 0, max: 10_000 }).map((step) => min + ((max - min) * step) / 10_000);
const option = fc.tuple(
  between(5, 200),
  between(5, 200),
  between(0.1, 12),
  between(0.05, 1.5),
  between(-0.02, 0.12),
  between(0.001, 0.08),
);
const forAll = (check) => fc.assert(fc.property(option, (args) => void check(args)));

describe("BS", () => {
  test("put-call parity holds, and a call lies between 0 and the price", () =>
    forAll((args) => {
      const [price, strike, term, , rate, dividendYield] = args;
      const value = call("BS", ...args);
      const forward = price * Math.exp(-dividendYield * term) - strike * Math.exp(-rate * term);
      expect(value - call("BS", ...args, "type=put")).toBeCloseTo(forward, 9);
      expect(value >= 0 && value <= price).toBe(true);
    }));

  test.each(["call", "put"])("each greek of a %s is the slope of its value", (type) =>
    forAll((args) => {
      const at = (output, position = 0, bump = 0) =>
        call("BS", ...args.with(position, args[position] + bump), `type=${type}; output=${output}`);
      const slope = (output, position) => (at(output, position, 1e-6) - at(output, position, -1e-6)) / 2e-6;
      expect(at("delta")).toBeCloseTo(slope("value", 0), 5);
      expect(at("gamma")).toBeCloseTo(slope("delta", 0), 5);
      expect(at("theta")).toBeCloseTo(-slope("value", 2), 5);
      expect(at("vega")).toBeCloseTo(slope("value", 3), 5);
      expect(at("rho")).toBeCloseTo(slope("value", 4), 5);
    }),
  );

  test("allowed zeros give the limits of the formula", () => {
    expect(call("BS", 60, 50, 0, 0.3, 0.05, 0, "zeros=allow")).toBe(10);
    expect(call("BS", 60, 0, 2, 0.3, 0.05, 0, "zeros=allow")).toBe(60);
    expect(call("BS", 60, 0, 2, 0.3, 0.05, 0, "zeros=allow; type=put")).toBe(0);
    expect(call("BS", 60, 50, 2, 0, 0.05, 0, "zeros=allow; output=delta")).toBe(1);
  });

  test("details show the present values and d1 of Boschen, Jones and Smith, appendix B", () => {
    const details = byLabel(call("BS", 58, 58, 3, 0.4, 0.02, 0.01, "compounding=quarterly; output=details"));
    expectGrid(
      [[details["Present value of share"], details["Present value of strike"], details.d1]],
      [[56.29, 54.63, 0.39]],
      0.005,
    );
    expect(details.Settings).toBe("compounding=quarterly");
  });
});

describe("INDEXED", () => {
  test("an index that cannot move gives Black-Scholes at the index's yield", () =>
    forAll(([price, strike, term, volatility, , dividendYield]) => {
      const indexed = call("INDEXED", price, strike, term, volatility, 0, 0.5, dividendYield, 0.03, "zeros=allow");
      expect(indexed).toBeCloseTo(call("BS", price, strike, term, volatility, 0.03, dividendYield), 9);
    }));

  test("an index that mirrors the share leaves the intrinsic value", () => {
    expect(call("INDEXED", 60, 50, 3, 0.3, 0.3, 1)).toBe(10);
  });

  test("curves are combined by forward volatility: 30% then 40% against 40% then 30% differ by 10% throughout", () => {
    const twoYears = `2y ${Math.sqrt(0.125)}`;
    const value = call("INDEXED", 50, 50, 2, `1y 30%; ${twoYears}`, `1y 40%; ${twoYears}`, 1);
    expect(value).toBeCloseTo(call("BS", 50, 50, 2, 0.1, 0), 9);
  });
});

describe("IMPLIEDVOL", () => {
  test.each(["call", "put"])("recovers the volatility of a %s", (type) =>
    forAll(([price, strike, term, volatility, rate, dividendYield]) => {
      const value = (output) =>
        call("BS", price, strike, term, volatility, rate, dividendYield, `type=${type}; output=${output}`);
      fc.pre(value("vega") > 1e-3);
      expect(call("IMPLIEDVOL", value("value"), price, strike, term, rate, dividendYield, `type=${type}`)).toBeCloseTo(
        volatility,
        8,
      );
    }),
  );

  test("refuses a price that no volatility gives", () => {
    expect(() => call("IMPLIEDVOL", 5, 60, 50, 1, 0)).toThrow(/value is 5, but must be above 10/);
    expect(() => call("IMPLIEDVOL", 61, 60, 50, 1, 0)).toThrow(/value is 61, but must be below/);
  });
});

describe("ESPP", () => {
  test("with a variable number of shares it is a sure discount plus one call", () =>
    forAll(([price, , term, volatility, rate, dividendYield]) => {
      const expected =
        0.15 * price * Math.exp(-rate * term) + call("BS", price, price, term, volatility, rate, dividendYield);
      expect(call("ESPP", price, term, volatility, rate, dividendYield)).toBeCloseTo(expected, 9);
    }));

  test("with no look-back only the discount is left", () => {
    expect(call("ESPP", 50, 1, 0.3, 0.05, 0, 0.15, "lookback=false; shares=fixed")).toBe(7.5);
    expect(call("ESPP", 50, 1, 0.3, 0.05, 0, 0.15, "lookback=false")).toBeCloseTo(7.5 * Math.exp(-0.05), 12);
  });
});

describe("RATE and curves", () => {
  const curve = "1y 2%; 2y 3%; 5y 4%";

  test("a forward rate compounds as the curve does: 1.03² / 1.02 - 1", () => {
    expect(call("RATE", curve, 2, "from=1; compounding=annual")).toBeCloseTo(1.03 ** 2 / 1.02 - 1, 14);
    expect(() => call("RATE", curve, 2, "from=2")).toThrow(/from is 2, but must be below the term/);
  });

  test("pricing on a curve equals pricing on the rate read off it", () =>
    forAll(([price, strike, term, volatility]) => {
      const priced = (rate) => call("BS", price, strike, term, volatility, rate, 0, "compounding=annual");
      expect(priced(curve)).toBe(priced(call("RATE", curve, term)));
    }));

  test.each(["5y 4%; 1y 2%; 24m 3%", "1 Yr: 2,0%; 2 years 3 %;5Y=0.04;", "1y 2%, 2y 3%, 5y 4%"])(
    "%s is the same curve",
    (text) => {
      expect(call("RATE", text, 3)).toBe(call("RATE", curve, 3));
    },
  );

  test.each([
    ["1y 50%; 2y 20%", /volatility curve, total variance falls.*at least 35.36%/],
    ["1y 50; 2y 40", /the 1y point is 50.*did you mean 50%/],
    ["1y 50%; 12m 40%", /1y is given twice/],
    ["1y 50%; soon 40%", /"soon 40%" is not a maturity/],
    ["0y 50%; 1y 40%", /above 0/],
  ])("the volatility curve %s is refused", (text, message) => {
    expect(() => call("BS", 50, 50, 3, text, 0.04)).toThrow(message);
  });
});

describe("ALLOCATE", () => {
  test("expenses add up to the last estimate, whatever came before", () =>
    fc.assert(
      fc.property(
        between(0.01, 99),
        fc.nat(1e6),
        fc.array(between(0, 1), { minLength: 1, maxLength: 40 }),
        (value, quantity, shares) => {
          const total = call("ALLOCATE", value, quantity, [shares])[0].reduce((sum, expense) => sum + expense, 0);
          expect(Math.abs(total - value * quantity * shares.at(-1))).toBeLessThan(0.00501);
        },
      ),
    ));

  test("the spill follows the inputs' orientation, and single values fill the service period", () => {
    expect(call("ALLOCATE", 10, 100, [[1], [0.25]], 4)).toEqual([[250], [-125]]);
    expect(call("ALLOCATE", 10, 100, 1, 2.5)).toEqual([[400, 400, 200]]);
    expect(call("ALLOCATE", 10, 100, [[1, 1, 1]], 2)).toEqual([[500, 500, 0]]);
  });

  test("gaps and unequal lengths are refused", () => {
    expect(() => call("ALLOCATE", 10, 100, [[1, null, 1]])).toThrow(/expectedToVest \(value 2\) is blank/);
    expect(() => call("ALLOCATE", [[1, 2]], 100, [[1, 1, 1]])).toThrow(
      /fairValue has 2 periods, but expectedToVest has 3/,
    );
    expect(() => call("ALLOCATE", 10, 100, 97)).toThrow(/did you mean 97%/);
  });
});
