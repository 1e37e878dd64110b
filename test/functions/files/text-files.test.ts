import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { MAX_FILE_BYTES, readTableFile } from "../../../functions/files";
import { InputError } from "../../../src/errors";

const read = (content, options = {}) => readTableFile("grants.csv", Buffer.from(content), options);
const GRID = [
  ["ID", "Holder", "Value"],
  ["000123", "Müller, Zoë", "12,50 €"],
  ["=1+1", null, "7"],
];
const CSV = 'ID,Holder,Value\n000123,"Müller, Zoë","12,50 €"\n=1+1,,7\n';
const SEMICOLONS = "ID;Holder;Value\n000123;Müller, Zoë;12,50 €\n=1+1;;7";
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("gives the same cells", () => {
  test.each(
    Object.entries({
      "UTF-8": CSV,
      "a byte-order mark": `\ufeff${CSV}`,
      "UTF-16 with tabs, as Excel saves Unicode text": utf16(`\ufeff${SEMICOLONS.replaceAll(";", "\t")}`),
      "big-endian UTF-16 without a mark": utf16(CSV).swap16(),
      "Windows-1252": Buffer.from(CSV.replace("€", "\x80"), "latin1"),
      "mixed line ends": CSV.replace("\n", "\r\n").replace('"\n', '"\r'),
      "semicolons and decimal commas": SEMICOLONS,
      "a sep= line": `sep=^\r\n${SEMICOLONS.replaceAll(";", "^")}`,
      "spaces before quotes": CSV.replaceAll(',"', ', "'),
      "an ID guarded as a formula": CSV.replace("000123", '="000123"'),
      "blank lines at the end": `${CSV}\n\n`,
    }),
  )("%s", (_, content) => expect(read(content).grid).toEqual(GRID));
});

test("titles with commas do not hide the semicolons, and one column of decimal commas stays one", () => {
  expect(read("Prices, daily\nAcme, Inc\nDate;Close\n2025-01-02;12,5\n2025-01-03;13,5").grid[3][1]).toBe("12,5");
  expect(read("Close\n12,5\n13,25\n").grid).toEqual([["Close"], ["12,5"], ["13,25"]]);
  expect(read("ID,Vesting\nA,2025-01-31: 1; 2026-01-31: 2\nB,2025-01-31: 1; 2026-01-31: 2").grid[0]).toHaveLength(2);
});

test("a code page is noted, and one that is not Western must be chosen", () => {
  expect(read(Buffer.from("Name\nZoë", "latin1")).notes[0]).toMatch(/read as Western European/);
  const cyrillic = [...Buffer.from("Name\n"), 0xc8, 0xe2, 0xe0, 0xed];
  expect(() => read(cyrillic)).toThrow(/choose its encoding/);
  expect(read(cyrillic, { encoding: "windows-1251" }).grid[1]).toEqual(["Иван"]);
});

test.each([
  ["", /is empty/],
  [[...Buffer.from("Name\nZoë\nJos"), 0xe9, 0x0a], /looks like UTF-8, but line 3/],
  ["ID,Units,Value\nA,1,000,5\nB,2,5\nC,3,000,5", /more fields than its header's 3 in rows 2 and 4/],
  ["ID,Units,Value,Note\nA,1,000,5,\nB,2,5,\nC,3,5,", /more fields .* in row 2\./],
  ['ID,Holder\nA,"Smith\nB,Jones', /row 2 has a quotation mark that is not closed/],
  [[0xd0, 0xcf, 0x11, 0xe0, 0xa1], /Excel 97-2003.*Save the table as .xlsx or CSV/],
  ["<!DOCTYPE html><html>Sign in", /a web page/],
  ["%PDF-1.7", /a PDF/],
  [[0x89, 0x50, 0x4e, 0x47, 0, 0x1a, 0x0a, 0x0d, 0x49, 0x48], /is not text/],
])("refusal %#", (content, message) => expect(() => read(content)).toThrow(message));

test("a file past the limit is refused by its size", () => {
  expect(() => readTableFile("big.csv", new Uint8Array(MAX_FILE_BYTES + 1))).toThrow(/51 MB, and the limit is 50 MB/);
});

test("any table written as CSV reads back", () => {
  const field = fc.string({ unit: fc.constantFrom(...'ab1 ,;"\né') }).map((text) => `x${text.replace(/ +"/g, '"')}x`);
  const rows = fc.array(fc.tuple(field, field, field), { maxLength: 5 });
  fc.assert(
    fc.property(rows, fc.constantFrom(",", ";", "\t"), (body, delimiter) => {
      const grid = [["ID", "Holder", "Note"], ...body];
      expect(read(Papa.unparse(grid, { delimiter, quotes: true })).grid).toEqual(grid);
    }),
  );
});

test("any bytes give a rectangle or a refusal", () => {
  const textLike = fc.string({ unit: fc.constantFrom(...'a1,;\t"\r\n= ') }).map((text) => Buffer.from(text));
  fc.assert(
    fc.property(fc.oneof(fc.uint8Array(), textLike), (bytes) => {
      try {
        return new Set(read(bytes).grid.map((row) => row.length)).size === 1;
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { numRuns: 1000 },
  );
});
