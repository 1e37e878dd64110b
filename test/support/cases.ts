import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { call } from "./eso";

const asGrid = (value) => (Array.isArray(value) ? value : [[value]]);

/** Numbers must agree within `tolerance`, and everything else exactly. */
export function expectGrid(actual, expected, tolerance) {
  const want = asGrid(expected);
  const snapped = asGrid(actual).map((row, r) =>
    row.map((cell, c) => (typeof cell === "number" && Math.abs(cell - want[r]?.[c]) <= tolerance ? want[r][c] : cell)),
  );
  expect(snapped).toEqual(want);
}

/**
 * One test for each case in test/fixtures/cases/<name>.json. A case has `source`, `fn`, `args`, and either
 * `expect` with an absolute `tol` or the words its `error` must contain. `skip` is the rows and columns to drop
 * from the start of a spill.
 */
export function testCases(name) {
  const cases = JSON.parse(readFileSync(new URL(`../fixtures/cases/${name}.json`, import.meta.url), "utf8"));
  cases.forEach(({ source, fn, args, expect: expected, tol, error, skip = [0, 0] }, index) => {
    test(`${name} ${index + 1}: ${fn} (${source})`, () => {
      if (error) {
        for (const word of error) expect(() => call(fn, ...args)).toThrow(new RegExp(word, "i"));
        return;
      }
      const kept = asGrid(call(fn, ...args)).slice(skip[0]);
      expectGrid(
        kept.map((row) => row.slice(skip[1])),
        expected,
        tol,
      );
    });
  });
}
