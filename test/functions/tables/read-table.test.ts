import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { choice, number, text } from "../../../functions/core/kinds";
import { noneIfZero, optional } from "../../../functions/core/parameter";
import { column, date, readTable, refuseBadRows, table } from "../../../functions/tables";
import { proposeMapping } from "../../../functions/tables/propose-mapping";
import { InputError } from "../../../src/errors";

const named = (label) => ({ label, description: label });
const amount = (label, unit, max = 1e9) => number({ ...named(label), unit, min: 0, max });
const columns = {
  id: column(text(named("Grant ID")), ["Award ID"]),
  granted: column(date(named("Grant date")), ["Issue date"]),
  quantity: column(amount("Quantity", "count"), ["Shares", "Units"]),
  value: column(amount("Fair value", "money")),
  holder: column(optional(text(named("Holder")), ""), ["Name"]),
  expiry: column(noneIfZero(date(named("Expiry"))), ["Expiration date"]),
  type: column(optional(choice({ ...named("Type"), choices: ["option", "RSU"] }), "option")),
};
const HEADER = ["Grant ID", "Grant date", "Quantity", "Fair value"];
const CLEAN = [HEADER, ["000123", 45688, 1000, 12.5], ["B", 45720, 2500, 1250.25]];

const read = (grid, options = {}) => readTable(grid, columns, { name: "grants", ...options });
function values(grid, options = {}) {
  const result = read(grid, options);
  refuseBadRows(result);
  return result.rows.map(({ id, granted, quantity, value }) => [id, granted, quantity, value]);
}
const withColumn = (at, cells) => [HEADER, ...cells.map((cell, row) => [`G${row}`, 45688, 1, 1].with(at, cell))];
const columnValues = (at, cells, options = {}) => values(withColumn(at, cells), options).map((row) => row[at]);

describe("reads the same as the clean table", () => {
  const [, first, second] = CLEAN;
  test.each(
    Object.entries({
      "title rows": [["Grant register", "", "", ""], ["Grant date", "any", "", ""], [0, 0, 0, 0], ...CLEAN],
      "blank and zero rows": [HEADER, [null, "", " ", null], first, [0, 0, 0, 0], second, [0, 0, 0, 0]],
      "a row of units": [HEADER, ["", "yyyy-mm-dd", "shares", "($)"], first, second],
      "wide digits": [HEADER, ["000123", "２０２５／１／３１", "１０００", "１２．５"], second],
      "a repeated header": [HEADER, first, HEADER, second],
      "totals and subtotals": [HEADER, first, ["Sales Total", 0, 1000, 0], second, ["", "Grand total:", 3500, 9]],
      "a footnote": [...CLEAN, ["Source: plan administrator", "", "", ""]],
      "synonyms, case and spacing": [["\ufeffaward_id", " ISSUE\nDATE", "Shares", "Fair value (USD)"], first, second],
      "another column order": CLEAN.map((row) => row.toReversed()),
      "American text": [HEADER, [" 000123", "1/31/2025", "1,000", "$12.50"], ["B", "3/4/25", "2,500", "$1,250.25"]],
      "German text": [HEADER, ["000123", "31.01.2025", "1.000", "12,50 €"], ["B", "04.03.2025", "2.500", "1.250,25"]],
      "mixed dates": [HEADER, first.with(1, "31-Jan-25"), second.with(1, "2025-03-04 23:30:00-05:00")],
    }),
  )("%s", (_, grid) => expect(values(grid)).toEqual(CLEAN.slice(1)));
});

describe("columns", () => {
  test("a missing one is named, with the headers that are there", () => {
    expect(() => read(CLEAN.map((row) => row.slice(0, 3)))).toThrow(/no Fair value column.*row 1.*"Quantity"/);
    expect(() => read(CLEAN.slice(1))).toThrow(/Include the header row/);
  });

  test("the label beats a synonym, but two synonyms or two labels are refused", () => {
    const withExtra = (quantity, extra) =>
      CLEAN.map((row, at) => (at ? [...row, 7] : [...row.with(2, quantity), extra]));
    expect(values(withExtra("Quantity", "Shares"))).toEqual(CLEAN.slice(1));
    expect(() => read(withExtra("Units", "Shares"))).toThrow(/"Units" \(column 3\) and "Shares" \(column 5\)/);
    expect(() => read(withExtra("Quantity", "quantity"))).toThrow(/each could be Quantity/);
  });

  test("figures in thousands are not taken for units", () => {
    expect(() => read(CLEAN.with(0, HEADER.with(2, "Shares (000s)")))).toThrow(/no Quantity column/);
  });

  test("0 and placeholders are blank in optional columns, but a holder may be called Null", () => {
    const grid = [
      [...HEADER, "Holder", "Expiry", "Type"],
      [...CLEAN[1], 0, 0, 0],
      [...CLEAN[2], "Null", "n/a", "-"],
    ];
    expect(read(grid).rows).toMatchObject([
      { holder: "", expiry: undefined, type: "option" },
      { holder: "Null", expiry: undefined, type: "option" },
    ]);
  });

  test("a proposed mapping tries near names, says which it guessed, and can be corrected", () => {
    const grid = CLEAN.with(0, ["Ref", "Grant dat", "Shares granted", "Exercise Expiration Date"]);
    const proposed = proposeMapping(grid, columns);
    expect(proposed).toEqual({
      headerRow: 0,
      positions: { granted: 1, quantity: 2 },
      guessed: ["granted", "quantity"],
    });
    const mapping = { ...proposed, positions: { ...proposed.positions, id: 0, value: 3 } };
    expect(values(grid, { mapping })).toEqual(CLEAN.slice(1));
    expect(read(grid, { mapping }).toGrid()[1]).toEqual([...CLEAN[1], null, null, null]);
  });
});

describe("day and month order", () => {
  test("comes from the whole column, else from dateOrder", () => {
    expect(columnValues(1, ["04/03/2025", "31/01/2025"])).toEqual([45720, 45688]);
    expect(() => columnValues(1, ["04/03/2025"])).toThrow(/row 2.*2025-03-04 or 2025-04-03.*dateOrder=dmy/);
    expect(columnValues(1, ["04/03/2025"], { dateOrder: "dmy" })).toEqual([45720]);
    expect(() => columnValues(1, ["31/01/2025"], { dateOrder: "mdy" })).toThrow(/no date with dateOrder=mdy/);
  });

  test("is not guessed in a column with both, across spellings, or when the year may be first", () => {
    expect(() => columnValues(1, ["31/01/2025", "01/31/2025", "04/03/2025"])).toThrow(/row 4.*both orders/);
    expect(() => columnValues(1, ["01/31/2025", "04.03.2025"])).toThrow(/row 3.*dateOrder/);
    expect(() => columnValues(1, ["25-01-31"])).toThrow(/year first or last/);
  });

  test("a column that Excel half converted is refused", () => {
    const cells = [45659, 45691, 45720, 45752, 45783, "13/02/2025", "28/05/2025"];
    expect(() => columnValues(1, cells)).toThrow(/swapped day and month/);
  });
});

describe("the decimal mark", () => {
  test("with nothing to show it, only the reading that suits the unit is taken", () => {
    expect(columnValues(2, ["1,250"])).toEqual([1250]);
    expect(columnValues(3, ["15.870"])).toEqual([15.87]);
    expect(() => columnValues(2, ["1.250"])).toThrow(/1.25 or 1250.*decimalMark/);
    expect(() => columnValues(3, ["15,870"])).toThrow(/15870 or 15.87/);
    expect(columnValues(3, ["15,870"], { settings: { decimalMark: "comma" } })).toEqual([15.87]);
  });

  test("a cell that goes against its column is a bad row", () => {
    expect(() => columnValues(3, ["1.50", "2.25", "1,2500"])).toThrow(/row 4.*decimal point/);
  });
});

describe("bad rows", () => {
  const grid = [HEADER, ["A", "soon", -5, 1], CLEAN[1], [0, 45688, "#REF!", 1], ["Total Rewards", 45688, null, 1]];

  test("are all reported, with the caller's own, in row order", () => {
    const result = read(grid, { firstRowNumber: 11 });
    result.reject(13, "the ID is taken.");
    expect(result.rows.map(({ rowNumber }) => rowNumber)).toEqual([13]);
    expect(() => refuseBadRows(result)).toThrow(
      /4 rows are bad.*row 12: Grant date is "soon".*row 12: Quantity is -5.*row 13: the ID.*row 14: Grant ID is blank.*#REF!.*row 15: Quantity is blank/,
    );
  });

  test("a total that the rows do not add up to is passed over, and flagged", () => {
    const parameter = table({ ...named("Grants"), columns });
    const [, first, second] = CLEAN;
    const total = (quantity) => ["Total", null, quantity, 99];
    const shown = (...rows) => parameter.show(parameter.read([HEADER, ...rows], { name: "grants" }));
    expect(shown(first, total(1000), second, total("2,500"), total(3500))).toBe("2 rows");
    expect(shown(total(3500), first, second, total(null))).toBe("2 rows");
    expect(shown(first, second, total(4500))).toMatch(/^2 rows. The total in grants row 4 is not the sum/);
  });

  test("a company called Total is data", () => {
    const companies = { name: text(named("Name")), volatility: amount("Volatility", "percent", 3) };
    const grid = [
      ["Name", "Volatility"],
      ["Total", "30%"],
      ["Other", "400%"],
    ];
    const { rows, problems } = readTable(grid, companies, { name: "companies" });
    expect(rows).toEqual([{ rowNumber: 2, name: "Total", volatility: 0.3 }]);
    expect(problems[0].reason).toBe('Volatility is "400%", but must be a number from 0% to 300%.');
  });

  test("the parameter refuses an empty table and one past its limit", () => {
    const parameter = table({ ...named("Grants"), columns, maxRows: 1 });
    expect(() => parameter.read([HEADER], { name: "grants" })).toThrow(/no rows/);
    expect(() => parameter.read(CLEAN, { name: "grants" })).toThrow(/2 rows, and the limit is 1/);
  });
});

test("whatever the cells hold, each row is read, reported, skipped or blank", () => {
  const cell = fc.oneof(
    fc.constantFrom(null, "", 0, true, "#N/A", "Total", "1,250", "1.250", "3/4/25", "13/4/25", ...CLEAN.flat()),
    fc.string({ unit: "binary", maxLength: 12 }),
    fc.double(),
  );
  const rows = fc.array(fc.array(cell, { minLength: 4, maxLength: 4 }), { maxLength: 8 });
  fc.assert(
    fc.property(rows, (body) => {
      const { rows, problems, skipped } = read([HEADER, ...body]);
      const seen = new Set([...rows, ...problems, ...skipped].map(({ rowNumber }) => rowNumber));
      expect(seen.size).toBe(body.filter((row) => row.some((cell) => cell !== 0 && String(cell ?? "").trim())).length);
      for (const row of rows) expect(row.granted + row.quantity + row.value).toSatisfy(Number.isFinite);
      try {
        read(body);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { numRuns: 400 },
  );
});
