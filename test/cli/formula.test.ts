import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluateFormula } from "../../cli/formula";
import { printResult } from "../../cli/print";
import { InputError } from "../../src/errors";
import { call } from "../support/eso";

const run = (formula) => evaluateFormula(formula, (path) => [[{ "a.csv": 58, "b, (c).csv": 60 }[path]]]);

test.each([
  ["=ESO.BS(58,58,3,40%,2%)", [58, 58, 3, 0.4, 0.02]],
  [' eso.bs( 58, 116/2, 36/12, 0.4, -1%, , "type="&"put" ) ', [58, 58, 3, 0.4, -0.01, null, "type=put"]],
  ['=ESO.BS(@a.csv, @"b, (c).csv", 3, {0.3,0.4}, ESO.RATE("1y 2%", 3))', [58, 60, 3, [[0.3, 0.4]], 0.02]],
])("%s is the call that it spells", (formula, args) => expect(run(formula)).toEqual(call("BS", ...args)));

test("an @ inside text is text, and DATE gives Excel's serial for 1 January 2000", () => {
  expect(run('="a@b.csv"')).toBe("a@b.csv");
  expect(run("=DATE(2000,1,1)")).toBe(36526);
});

test.each([
  ["=ESO.LATICE(1)", /did you mean ESO.LATTICE/],
  ["=BS(1)", /did you mean ESO.BS/],
  ["=ESO.BS(A1)", /no workbook here for "A1"/],
  ["=ESO.BS(1/0)", /"1\/0" has no value/],
  ["=ESO.BS(58", /ends too soon/],
  ["=DATE(2025,2,30)", /real date/],
])("%s is refused", (formula, message) => expect(() => run(formula)).toThrow(message));

test("arbitrary formulas give a finite value or a refusal", () => {
  const piece = fc.constantFrom(
    "ESO.BS(",
    "DATE(",
    ...'(){},;"@%&+-*/^ ',
    "58",
    "0.4",
    "1e308",
    "a.csv",
    "TRUE",
    "#N/A",
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 14 }), (pieces) => {
      try {
        expect(printResult(run(pieces.join(""))).text).not.toMatch(/NaN|Infinity/);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }),
    { numRuns: 3000 },
  );
});

test("a spill prints as CSV in which text stays text and failures are listed", () => {
  expect(
    printResult([
      ["=1+1", "a,b", -2],
      ["000123", new Error("why"), ""],
    ]),
  ).toEqual({
    text: `"'=1+1","a,b",-2\n000123,#VALUE!,`,
    failures: ["row 2, column 2: why"],
  });
});
