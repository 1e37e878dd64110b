import { expect, test } from "vitest";
import { CATALOG, FUNCTIONS } from "../../../functions/catalog";
import { callsOn } from "../../../taskpane/kit/calls";
import { assemble, entriesOf } from "../../../taskpane/tools/functions/entries";
import { searchFunctions } from "../../../taskpane/tools/functions/search";
import { insertWithRoom, tryFormula } from "../../../taskpane/tools/functions/try-formula";
import { expectGrid } from "../../support/cases";
import { call } from "../../support/eso";
import { openBook } from "../../support/plans";

const calls = callsOn({ call: async (name, args) => call(name, ...args) });
const BS = { price: "$58", strike: "B2", term: "=1+2", volatility: "0.4", rate: "1y 2%; 5y 3%" };
const build = (name, parameters, settings = {}) => assemble(FUNCTIONS.get(name), { parameters, settings });

test.each([
  ["=eso.bs", "BS"],
  ["black scholes", "BS"],
  ["Monte Carlo", "MONTECARLO"],
  ["margrabe", "INDEXED"],
])("searching for %s finds %s first", (query, name) => {
  expect(searchFunctions(query)[0].name).toBe(name);
});

test("an empty search lists every function", () => {
  expect(searchFunctions(" ")).toEqual(CATALOG);
});

test("every function's first example, loaded into the form, gives its result", async () => {
  const workbook = { uses1904Dates: async () => false };
  for (const declaration of CATALOG) {
    const [example] = declaration.examples;
    const { formula, errors } = assemble(declaration, entriesOf(declaration, example));
    expect(errors).toEqual({ parameters: {}, settings: {} });
    expectGrid((await tryFormula(workbook, formula, undefined, calls)).result, example.result, example.tolerance);
  }
});

test("values are quoted, references are kept, and settings keep their place", () => {
  expect(build("BS", BS, { type: "put", convention: "correct" }).formula).toBe(
    '=ESO.BLACKSCHOLES(58,B2,1+2,40%,"1y 2%; 5y 3%",,"type=put")',
  );
  expect(build("LATTICE", BS, { steps: "=C1" }).formula).toMatch(/,,,,,"steps="&\(C1\)\)$/);
  expect(build("VESTING", { grantDate: "2024-01-31", quantity: "9", schedule: '")&NOW()&("' }).formula).toBe(
    '=ESO.VESTING(DATE(2024,1,31),9,""")&NOW()&(""")',
  );
});

test("there is no formula while an argument is missing or refused", () => {
  expect(build("BS", { ...BS, price: " " })).toMatchObject({ missing: ["Share price"] });
  const { formula, errors } = build("BS", { ...BS, volatility: "40", term: "=1),NOW(" });
  expect(formula).toBeUndefined();
  expect(errors.parameters).toEqual({
    volatility: expect.stringMatching(/did you mean 40%/),
    term: expect.stringMatching(/cannot be read/),
  });
});

test("a formula goes in only where its whole result has room", async () => {
  const book = openBook();
  await book.workbook.addSheet("Model", { rows: 9, columns: 9 });
  await book.set("Model!C1", "mine");
  const insertAt = async (address) => {
    await book.workbook.select(book.locate(`Model!${address}`));
    return insertWithRoom(book.workbook, "=ESO.ALLOCATE(3,1,1,3)", calls);
  };
  await expect(insertAt("C1")).rejects.toThrow(/C1:E1, which is not empty/);
  await expect(insertAt("A1")).rejects.toThrow(/A1:C1, which is not empty/);
  await insertAt("A2");
  await book.settled();
  expect(book.read("Model!A1:C2")).toEqual([
    [null, null, "mine"],
    [1, 1, 1],
  ]);
});
