import erfc from "@stdlib/math-base-special-erfc";
import fc from "fast-check";
import { expect, test } from "vitest";
import { normalCdf, normalQuantile } from "../../../src/numerics/normal";
import { integrate } from "../../../src/numerics/quadrature";
import { findRoot } from "../../../src/numerics/roots";
import { toCents } from "../../../src/numerics/rounding";
import { naturalSpline } from "../../../src/numerics/spline";

const search = { low: -10, high: 10, tolerance: 1e-13, unknown: "answer" };

test("the normal distribution matches Abramowitz and Stegun, table 26.1", () => {
  expect(normalCdf(1)).toBeCloseTo(0.841344746068543, 15);
  expect(normalCdf(-3)).toBeCloseTo(1 - 0.99865010196837, 14);
});

test("the tabulated distribution agrees with stdlib's erfc between all its nodes", () => {
  for (let x = -7; x <= 7; x += 1 / 1024) {
    const exact = 0.5 * erfc(-x * Math.SQRT1_2);
    expect(Math.abs(normalCdf(x) - exact)).toBeLessThan(Math.min(1e-15, 1e-12 * exact));
  }
  expect([-Infinity, Infinity, NaN].map(normalCdf)).toEqual([0, 1, NaN]);
});

test("the quantile inverts the distribution", () => {
  fc.assert(
    fc.property(
      fc.double({ min: -30, max: 4, noNaN: true }),
      (x) => Math.abs(normalQuantile(normalCdf(x)) - x) < 1e-10,
    ),
  );
});

test("n Gauss-Legendre points integrate a polynomial of degree 2n - 1 exactly", () => {
  for (const points of [1, 2, 5, 16, 64]) {
    expect(integrate((x) => 2 * points * x ** (2 * points - 1), 0, 1, points)).toBeCloseTo(1, 12);
  }
});

test("a root is found for smooth, flat and broken functions", () => {
  const shapes = [(x) => Math.expm1(x), (x) => x ** 9, (x) => Math.sign(x)];
  fc.assert(
    fc.property(fc.double({ min: -9, max: 9, noNaN: true }), fc.constantFrom(...shapes), (root, shape) => {
      expect(findRoot((x) => shape(x - root), search)).toBeCloseTo(root, 11);
    }),
  );
});

test("a search that fails says so", () => {
  expect(() => findRoot((x) => x * x + 1, search)).toThrow("no answer fits");
  expect(() => findRoot((x) => (Math.abs(x) < 5 ? NaN : x), search)).toThrow("did not converge");
});

test("a natural spline through (0,0), (1,1), (2,0) is 1.5x - 0.5x³ on its first piece, and flat outside", () => {
  const spline = naturalSpline([0, 1, 2], [0, 1, 0]);
  expect([-1, 0.5, 1, 1.5, 3].map(spline)).toEqual([0, 0.6875, 1, 0.6875, 0]);
});

test("half a cent rounds away from zero, as Excel's ROUND does", () => {
  expect([1.005, -1.005, 2.675, 1.0049].map(toCents)).toEqual([101, -101, 268, 100]);
});
