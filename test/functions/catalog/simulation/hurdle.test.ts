import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { normalCdf } from "../../../../src/numerics/normal";
import { byLabel, call } from "../../../support/eso";
import { normals, plainMean } from "./references";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const awards = fc.tuple(
  fc.constant(20),
  between(20.001, 100),
  between(0.1, 12),
  between(0.01, 1.5),
  between(-0.02, 0.12),
  between(0, 0.08),
);

/** An up-and-in call with its strike under the barrier (Hull, Options, Futures, and Other Derivatives). */
function upAndInCall(S, H, T, sigma, r, q, K) {
  const root = sigma * Math.sqrt(T);
  const lambda = (r - q + sigma ** 2 / 2) / sigma ** 2;
  const [x1, y, y1] = [S / H, (H * H) / (S * K), H / S].map((ratio) => Math.log(ratio) / root + lambda * root);
  const [share, strike, N] = [S * Math.exp(-q * T), K * Math.exp(-r * T), normalCdf];
  return (
    share * N(x1) -
    strike * N(x1 - root) -
    share * (H / S) ** (2 * lambda) * (N(-y) - N(-y1)) +
    strike * (H / S) ** (2 * lambda - 2) * (N(-y + root) - N(-y1 + root))
  );
}

describe("without averaging", () => {
  test("an option held to expiry is an up-and-in call", () => {
    fc.assert(
      fc.property(awards, between(1, 20), (award, strike) => {
        fc.pre(award[3] > 0.1);
        expect(call("HURDLE", ...award, `strike=${strike}`)).toBeCloseTo(upAndInCall(...award, strike), 3);
      }),
    );
  });

  test("an option exercised on vesting is a part of the share award, which is at most the price", () => {
    fc.assert(
      fc.property(awards, (award) => {
        const share = call("HURDLE", ...award);
        expect(share).toBeLessThanOrEqual(20 + 1e-9);
        expect(call("HURDLE", ...award, "strike=15; exercise=vesting")).toBeCloseTo(share * (1 - 15 / award[1]), 6);
      }),
    );
  });

  test("half of the paths that meet the hurdle do so within the service period", () => {
    fc.assert(
      fc.property(awards, ([price, hurdle, term, ...market]) => {
        const figure = (years, output) => call("HURDLE", price, hurdle, years, ...market, `output=${output}`);
        fc.pre(figure(term, "probability") > 1e-12);
        expect(figure(figure(term, "service"), "probability") / figure(term, "probability")).toBeCloseTo(0.5, 2);
      }),
    );
  });

  test("a later exercise is worth more when no dividend is paid", () => {
    const settings = ["exercise=vesting", "exercise=midpoint", "exercise=expiry", "expiry=10"];
    const values = settings.map((setting) => call("HURDLE", 20, 30, 4, 0.4, 0.04, 0, `strike=20; ${setting}`));
    expect(values.every((value, i) => i === 0 || value > values[i - 1])).toBe(true);
    expect(values[3]).toBeLessThan(call("BS", 20, 20, 10, 0.4, 0.04));
  });

  test("with no volatility the price follows its forward", () => {
    const run = byLabel(call("HURDLE", 20, 22, 5, 0, 0.06, 0.02, "zeros=allow; output=details"));
    const years = Math.log(1.1) / 0.04;
    expect(run["Derived service period"]).toBeCloseTo(years, 6);
    expect(run.Value).toBeCloseTo(22 * Math.exp(-0.06 * years), 6);
  });

  test("a hurdle already met pays at once, with a warning", () => {
    const run = byLabel(call("HURDLE", 20, 18, 5, 0.3, 0.04, 0, "output=details"));
    expect(run).toMatchObject({ Value: 20, "Derived service period": 0, Warnings: expect.stringMatching(/already/) });
  });
});

test("with averaging it agrees with plain daily paths", () => {
  const [price, hurdle, days, volatility, rate, dividendYield, window] = [20, 23, 63, 0.6, 0.04, 0.03, 10];
  const normal = normals(7);
  const daysMet = [];
  const drift = (rate - dividendYield - volatility ** 2 / 2) / 252;
  const plain = plainMean(40_000, () => {
    const closes = [price];
    for (let day = 1, sum = 0; day <= days; day++) {
      closes[day] = closes[day - 1] * Math.exp(drift + (volatility / Math.sqrt(252)) * normal());
      sum += closes[day] - (day > window ? closes[day - window] : 0);
      if (day < window || sum / window < hurdle) continue;
      daysMet.push(day);
      return closes[day] * Math.exp((-rate * day) / 252);
    }
    return 0;
  });
  const settings = `averagingDays=${window}; output=details`;
  const run = byLabel(call("HURDLE", price, hurdle, days / 252, volatility, rate, dividendYield, settings));
  expect(run["Standard error"]).toBeLessThanOrEqual(0.01);
  expect(Math.abs(run.Value - plain.mean)).toBeLessThan(3 * plain.error);
  expect(Math.abs(run["Probability of meeting the hurdle"] - daysMet.length / 40_000)).toBeLessThan(0.0075);
  const median = daysMet.sort((a, b) => a - b)[daysMet.length >> 1];
  expect(Math.abs(run["Derived service period"] * 252 - median)).toBeLessThan(1.01);
});

test.each(["", "averagingDays=20; paths=2000"])("the distribution covers every outcome: %s", (settings) => {
  const spill = (output) => call("HURDLE", 20, 30, 3, 0.4, 0.04, 0, `${settings}; output=${output}`);
  const [header, ...rows] = spill("distribution");
  expect(header).toEqual(["Hurdle met", "From year", "To year", "Probability"]);
  expect([rows.length, rows[1][0], rows[10][0]]).toEqual([11, "0.3 to 0.6 years", "Never"]);
  expect(rows.slice(0, 10).reduce((sum, row) => sum + row[3], 0)).toBeCloseTo(spill("probability"), 12);
  expect(rows[10][3]).toBeCloseTo(1 - spill("probability"), 12);
});

test.each([
  [[20, 30, 0.1, 0.3, 0.04, 0, "averagingDays=30"], /averagingDays is 30.*25 trading days/],
  [[20, 30, 3, 0.3, 0.04, 0, "exercise=midpoint"], /exercise applies only to an option/],
  [[20, 30, 3, 0.3, 0.04, 0, "strike=20; expiry=2"], /expiry is 2 years.*at least the term/],
  [[20, 30, 3, 0.3, "1y 2%; 5y 4%"], /rate.*cannot be a curve/],
  [[20, 3000, 1, 0.01, 0.04, 0, "output=service"], /no derived service period/],
])("refuses %j", (args, message) => expect(() => call("HURDLE", ...args)).toThrow(message));
