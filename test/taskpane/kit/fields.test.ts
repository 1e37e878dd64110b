import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as common from "../../../functions/catalog/common";
import { optional } from "../../../functions/core/parameter";
import { date } from "../../../functions/tables";
import { Missing } from "../../../taskpane/kit/fields/field";
import { pastedCells, readRows, withBlock } from "../../../taskpane/kit/fields/rows-draft";
import { valueField } from "../../../taskpane/kit/fields/value";
import { checkCoverage, readForm } from "../../../taskpane/kit/wizard/form";

const read = (parameter, text) => valueField(parameter).read({ text });

describe("a value field", () => {
  test("reads text as a cell would, and gives a curve as its text", () => {
    expect(read(common.price, "$1,250.50")).toBe(1250.5);
    expect(read(common.volatility, "40 %")).toBe(0.4);
    expect(read(common.rate, " 1y 2%; 5y 3% ")).toBe("1y 2%; 5y 3%");
    expect(read(date({ label: "Date", description: "" }), "2024-01-01")).toBe(45_292);
    expect(read(optional(common.dividendYield, 0), "")).toBe(0);
    expect(read(common.multiple, "0")).toBeUndefined();
  });

  test("tells a missing answer from a wrong one", () => {
    expect(() => read(common.price, " ")).toThrow(Missing);
    expect(() => read(common.strike, "0")).toThrow(/^Strike is 0, but must be a number above 0[^;]*$/);
  });

  test("keeps Excel's 15 digits of a value that is put into it", () => {
    const property = fc.property(fc.double({ min: 1e-9, max: 3, noNaN: true }), (value) => {
      for (const field of [valueField(common.volatility), valueField(common.price), valueField(common.term)]) {
        expect(field.read(field.draftOf(value)) / value).toBeCloseTo(1, 13);
      }
    });
    fc.assert(property);
  });

  test("a linked one follows its cell, and is asked again once that is gone", async () => {
    const field = valueField(date({ label: "Date", description: "" }));
    const draft = { text: "2020-01-01", source: { sheet: "A", row: 0, column: 0, rows: 1, columns: 1 }, linked: true };
    // 2024-01-01 in a workbook that counts from 1904.
    const workbook = { readValues: async () => [[43_830]], uses1904Dates: async () => true };
    expect(await field.refresh(draft, workbook)).toEqual({ ...draft, text: "2024-01-01" });
    expect(await field.refresh(draft, { readValues: () => Promise.reject(new Error("gone")) })).toEqual({ text: "" });
  });
});

describe("a rows field", () => {
  const shape = { label: "Rows", maxRows: 3, columns: { strike: common.strike, volatility: common.flatVolatility } };
  const TOP = { row: 0, column: 0 };

  test("takes a pasted table with or without its header, and passes over empty rows", () => {
    const rows = [
      { strike: 1250, volatility: 0.4 },
      { strike: 9, volatility: 0.3 },
    ];
    for (const header of ["", "Strike\tVolatility\r\n"]) {
      const block = pastedCells(`${header}$1,250\t40%\r\n\t\r\n9\t0.3\r\n`);
      expect(readRows(shape, withBlock(shape, [], block, TOP))).toEqual(rows);
    }
  });

  test("pastes from the cell in focus and leaves the others", () => {
    const draft = withBlock(shape, [{ strike: "1" }, { strike: "2" }], [[0.1], [0.2]], { row: 0, column: 1 });
    expect(draft).toEqual([
      { strike: "1", volatility: "10%" },
      { strike: "2", volatility: "20%" },
    ]);
  });

  test("turns periods that run across into rows", () => {
    const periods = { ...shape, rowLabels: ["Year 1", "Year 2", "Year 3"] };
    const block = [
      ["Strike", 1, 2, 3],
      ["Volatility", 0.1, 0.2, 0.3],
    ];
    expect(readRows(periods, withBlock(periods, [], block, TOP))[2]).toEqual({ strike: 3, volatility: 0.3 });
  });

  test("refuses a block that does not fit, rather than drop part of it", () => {
    expect(() => withBlock(shape, [], [[1, 2, 3]], TOP)).toThrow(/room here for 3 by 2: Strike, Volatility/);
    expect(() => withBlock(shape, [], [[1], [2]], { row: 2, column: 0 })).toThrow(/room here for 1 by 2/);
  });

  test("never takes a row of figures for a header, or columns in the wrong order", () => {
    const draft = withBlock(shape, [], pastedCells("n/a\t40%\n9\t30%"), TOP);
    expect(() => readRows(shape, draft)).toThrow(/Strike in row 1 is "n\/a"/);
    expect(() => withBlock(shape, [], pastedCells("Volatility\tStrike\n1\t2"), TOP)).toThrow(
      /"Volatility" is out of place/,
    );
  });

  test("reports a wrong entry before a missing one", () => {
    expect(() => readRows(shape, [{ strike: "1" }, { strike: "x" }])).toThrow(/Strike in row 2 is "x"/);
    expect(() => readRows(shape, [])).toThrow(/needs at least 1 row\./);
  });
});

describe("a form", () => {
  const steps = [
    { title: "First", fields: { price: valueField(common.price) } },
    { title: "Second", fields: { strike: ({ price }) => price > 10 && valueField(common.strike) } },
  ];

  test("passes over a step that asks nothing", () => {
    const titles = (text) => readForm(steps, { price: { text } }).map(({ step }) => step.title);
    expect([titles("5"), titles("50")]).toEqual([["First"], ["First", "Second"]]);
  });

  test("must ask for every answer of the example", () => {
    expect(() => checkCoverage(steps, { price: 1, term: 2 })).toThrow(/term must be a field of exactly one step/);
  });
});
