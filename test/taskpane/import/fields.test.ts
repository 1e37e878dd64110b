import { describe, expect, test } from "vitest";
import { GRANT_COLUMNS } from "../../../functions/catalog/accounting/register-tables";
import { pricesField, tableField } from "../../../taskpane/import";
import { mappingOf } from "../../../taskpane/import/ColumnMapper";
import { reread, sourceFromArea, sourceFromBytes } from "../../../taskpane/import/source";

const file = (name, text, options = {}) => sourceFromBytes(name, Buffer.from(text, "latin1"), options);
const rowsOf = ({ grid: [header, ...rows] }) =>
  rows.map((row) => Object.fromEntries(header.map((label, at) => [label, row[at]])));

describe("a table", () => {
  const field = tableField({ label: "Grants", columns: GRANT_COLUMNS });
  const HEADER = "Award ID;Issue date;Units;Fair value;Vesting";

  test("comes out in standard form, and reads back from itself as the example does", async () => {
    const value = field.read([await file("g.csv", `${HEADER}\n007;31.01.2025;1.000;12,5;4y annual\nTotal;;1.000`)]);
    expect(rowsOf(value)).toMatchObject([
      { "Grant ID": "007", "Grant date": 45688, Quantity: 1000, "Fair value": 12.5 },
    ]);
    expect(field.read(field.draftOf(value))).toEqual(value);
  });

  test("waits for a guessed column to be confirmed and for an ambiguous date's order", async () => {
    const source = await file("g.csv", `${HEADER.replace("Units", "Units awarded")}\nA;03/04/2025;10;5;4y annual`);
    expect(() => field.read([source])).toThrow(/Quantity is a guess/);
    const confirmed = { ...source, mapping: { ...mappingOf(source, GRANT_COLUMNS), guessed: [] } };
    expect(() => field.read([confirmed])).toThrow(/1 bad row/);
    expect(rowsOf(field.read([{ ...confirmed, dateOrder: "dmy" }]))[0]["Grant date"]).toBe(45750);
  });

  test("with more cells than a wizard reads is refused before they are read", () => {
    const grid = [HEADER.split(";"), ...Array(400_000).fill(["A", 45688, 10, 5, "4y annual"])];
    expect(() => field.read([{ name: "g.csv", grid }])).toThrow(/400,001 rows of 5 columns.*at most 2,000,000 cells/);
  });

  test("waits for an encoding that cannot be told", async () => {
    const text = `${HEADER}\n\xc8\xe2\xe0\xed;2025-01-31;10;5;4y annual`;
    const unknown = await file("g.csv", text);
    expect(() => field.read([unknown])).toThrow(/choose its encoding/);
    expect(rowsOf(field.read([await file("g.csv", text, { encoding: "windows-1251" })]))[0]["Grant ID"]).toBe("Иван");
  });

  test("from a 1904 workbook has its dates moved, and loses its mapping when the header changes", async () => {
    const cells = [HEADER.split(";"), ["A", 44226, 44226, 5, "4y annual"]];
    const area = { sheet: "Data", row: 4, column: 1, rows: 2, columns: 5 };
    const workbook = {
      usedArea: async () => area,
      readValues: async () => [...cells],
      uses1904Dates: async () => true,
    };
    const source = await sourceFromArea(workbook, { ...area, row: 0, rows: 1000 });
    expect(source.name).toBe("'Data'!B5:F6");
    expect(rowsOf(field.read([source]))).toMatchObject([{ "Grant date": 45688, Quantity: 44226 }]);

    const mapped = { ...source, mapping: mappingOf(source, GRANT_COLUMNS) };
    expect((await reread(mapped, workbook)).mapping).toBe(mapped.mapping);
    cells[0] = cells[0].toReversed();
    expect((await reread(mapped, workbook)).mapping).toBeUndefined();
  });
});

describe("prices", () => {
  const field = pricesField({ label: "Prices" });
  const DOWNLOAD = "Date,Open,Close,Adj Close\n2025-01-07,1,2,11\n2025-01-06,1,2,10";

  test("from downloads and wide tables are set side by side on one calendar", async () => {
    const wide = await file("peers.csv", "Date,LOW,OPEN\n2025-01-07,20,30\n2025-01-08,21,");
    const { grid, companies } = field.read([await file("ACME Historical Data.csv", DOWNLOAD), wide]);
    expect(grid).toEqual([
      ["Date", "ACME", "LOW", "OPEN"],
      [45663, 10, null, null],
      [45664, 11, 20, 30],
      [45665, null, 21, null],
    ]);
    expect(companies[0].source).toBe("ACME Historical Data.csv, Adj Close");
  });

  test("take the user's name and column, and need dates and distinct names", async () => {
    const source = await file("a.csv", DOWNLOAD);
    expect(field.read([{ ...source, company: "Acme", priceColumn: "3" }]).grid.slice(0, 2)).toEqual([
      ["Date", "Acme"],
      [45663, 2],
    ]);
    expect(() => field.read([source, { ...source, company: "A" }])).toThrow(/"A" is used twice/);
    const bare = await file("b.csv", "10\n11\n12");
    expect(() => field.read([bare])).toThrow(/has no dates/);
  });
});
