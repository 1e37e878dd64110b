import { expect, test } from "vitest";
import { call } from "../../../support/eso";

test("a shifted curve gives a shifted rate at every term", () => {
  const [curve, terms] = ["1m 0.91%; 1y 1.78%; 3y 3.1%; 10y 4.72%", [[0.01, 0.5, 2, 7, 30]]];
  const [expected] = call("RATE", curve, terms);
  expect(call("RATE", call("SHIFT", curve, -0.02), terms)).toEqual([
    expected.map((rate) => expect.closeTo(rate - 0.02, 10)),
  ]);
});

test("a number stays a number, and keeps to the floor", () => {
  expect(call("SHIFT", 0.25, [[-0.5, 0.5]], 0)).toEqual([[0, 0.75]]);
});
