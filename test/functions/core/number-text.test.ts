import fc from "fast-check";
import { expect, test } from "vitest";
import { formatCurve, parseCurve } from "../../../functions/core/curve-text";
import { parseNumber } from "../../../functions/core/number-text";
import { InputError } from "../../../src/errors";

test.each([
  ["$58.00", 58],
  [" 2.53 %", 0.0253],
  ["1,250", 1250],
  ["1,25", 1.25],
  ["0,125", 0.125],
  ["1.250,5 €", 1250.5],
  ["1\u202f250,5", 1250.5],
  ["CHF 1’250.50", 1250.5],
  ["12,34,567", 1234567],
  ["($1,200)", -1200],
  ["−0.5%", -0.005],
  ["-$3", -3],
  [".5", 0.5],
  ["1E+3", 1000],
])("%s is %d", (text, value) => expect(parseNumber(text)).toBe(value));

test.each([
  "",
  ".",
  "%",
  "1,2,3",
  "1.2.3",
  "12 5",
  "0x10",
  "Infinity",
  "1e999",
  "5y",
  "(-3)",
  "3-4",
  "1/2",
  "10²",
  "1$2",
  "5 EUR 5",
])("%j is not a number", (text) => expect(parseNumber(text)).toBeUndefined());

test("a number formatted for any of these locales reads back", () => {
  const locales = fc.constantFrom(
    ["en-US", "."],
    ["en-IN", "."],
    ["de-CH", "."],
    ["de-DE", ","],
    ["fr-FR", ","],
    ["sv-SE", ","],
  );
  fc.assert(
    fc.property(
      fc.integer(),
      locales,
      (cents, [locale, mark]) => parseNumber((cents / 100).toLocaleString(locale), mark) === cents / 100,
    ),
  );
});

test("curve text reads back as it was written", () => {
  const point = fc.record({
    years: fc.integer({ min: 1, max: 600 }).map((months) => months / 12),
    value: fc.integer({ min: -500, max: 9000 }).map((basisPoints) => basisPoints / 1e4),
  });
  fc.assert(
    fc.property(
      fc.array(point, { minLength: 1 }),
      (points) => void expect(parseCurve(formatCurve(points))).toEqual(points),
    ),
  );
});

test("arbitrary text gives finite numbers or a refusal", () => {
  const text = fc.string({ unit: fc.constantFrom(..."0123456789.,;%$ ()-+eymd'\n"), maxLength: 30 });
  fc.assert(
    fc.property(text, (typed) => {
      expect(Number.isFinite(parseNumber(typed) ?? 0)).toBe(true);
      let points = [];
      try {
        points = parseCurve(typed);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
      expect(points.every(({ years, value }) => Number.isFinite(years + value))).toBe(true);
    }),
    { numRuns: 5000 },
  );
});
