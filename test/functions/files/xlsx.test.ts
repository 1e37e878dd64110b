import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { expect, onTestFinished, test, vi } from "vitest";
import writeXlsxFile from "write-excel-file/node";
import { readTableFile, readTableFileInSlices } from "../../../functions/files";
import { InputError } from "../../../src/errors";

const link = (id, kind, target) => `<Relationship Id="${id}" Type="urn:example/${kind}" Target="${target}"/>`;

/** A workbook written by hand after ECMA-376 part 1, with each sheet's rows as XML. */
function workbook(sheets, properties = "") {
  const tabs = sheets.map(
    ({ name, state = "visible" }, at) => `<sheet name="${name}" state="${state}" r:id="s${at}"/>`,
  );
  const parts = {
    "_rels/.rels": `<Relationships>${link("b", "officeDocument", "xl/workbook.xml")}</Relationships>`,
    "xl/workbook.xml": `<workbook><workbookPr ${properties}/><sheets>${tabs.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${link("t", "sharedStrings", "strings.xml")}
      ${link("y", "styles", "/xl/styles.xml")}
      ${sheets.map((_, at) => link(`s${at}`, "worksheet", `worksheets/${at}.xml`)).join("")}</Relationships>`,
    "xl/strings.xml": "<sst><si><r><t>R&amp;</t></r><r><t>D_x0021_</t></r><rPh><t>guide</t></rPh></si></sst>",
    "xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000000"/>
      <numFmt numFmtId="165" formatCode="dd\\.mm\\.yyyy"/><numFmt numFmtId="166" formatCode='0 "days"'/></numFmts>
      <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
      <cellXfs>${[0, 14, 164, 165, 166].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`,
  };
  sheets.forEach(({ rows }, at) => (parts[`xl/worksheets/${at}.xml`] = `<x:worksheet>${rows}</x:worksheet>`));
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}
const read = (bytes, options = {}) => readTableFile("book.xlsx", bytes, options);
const oneRow = (cells, properties = "") => workbook([{ name: "Data", rows: `<row>${cells}</row>` }], properties);

test("a large sheet gives the same cells in slices, and can be cancelled between them", async () => {
  const texts = Array.from({ length: 20_000 }, (_, row) => `😀 & ${row}`);
  const rows = texts.map((text) => `<row><c t="str"><v>${text.replace("&", "&amp;")}</v></c></row>`).join("");
  const bytes = workbook([{ name: "Data", rows }]);
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 100));
  onTestFinished(() => clock.mockRestore());
  expect((await readTableFileInSlices("book.xlsx", bytes, {})).grid.flat()).toEqual(texts);

  const controller = new AbortController();
  const reading = readTableFileInSlices("book.xlsx", bytes, {}, controller.signal);
  controller.abort(new Error("cancelled"));
  await expect(reading).rejects.toThrow("cancelled");
});

test("reads a workbook from another writer", async () => {
  const granted = { value: new Date(Date.UTC(2025, 0, 31)), format: "mm/dd/yyyy" };
  const bytes = await writeXlsxFile([
    ["ID", "Date", "Units"],
    ["=1+1", granted, 1000.5],
  ]).toBuffer();
  expect(read(bytes).grid).toEqual([
    ["ID", "Date", "Units"],
    ["=1+1", 45688, 1000.5],
  ]);
});

test("reads every kind of cell", () => {
  const { grid, notes } = read(
    oneRow(`<c t="s"><v>0</v></c><c t="inlineStr"><is><t>007</t></is></c><c r="D1" s="2"><v>123</v></c>
      <x:c><x:f>1+1</x:f><x:v>2</x:v></x:c><c t="str"><f>""</f><v></v></c><c t="b"><v>1</v></c>
      <c t="e"><v>#REF!</v></c><c><f>A1</f><v/></c><c r="Z1" s="1"/>`),
  );
  expect(grid).toEqual([["R&D!", "007", null, "000123", 2, null, true, "#REF!", "#NOT_CALCULATED!"]]);
  expect(notes[0]).toMatch(/never calculated/);
});

test("moves a 1904 workbook's dates, and only its dates", () => {
  const cells = [1, 3, 4, 0].map((style) => `<c s="${style}"><v>44226</v></c>`).join("");
  expect(read(oneRow(cells, 'date1904="1"')).grid).toEqual([[45688, 45688, 44226, 44226]]);
  expect(read(oneRow(cells, 'date1904="false"')).grid).toEqual([[44226, 44226, 44226, 44226]]);
});

test("takes the first visible sheet with data and says so, or the one named", () => {
  const holding = (value) => `<row r="2"><c r="B2"><v>${value}</v></c></row>`;
  const bytes = workbook([
    { name: "Old", state: "hidden", rows: holding(1) },
    { name: "Cover", rows: "" },
    { name: "Grants", rows: holding(2) },
    { name: "Events", rows: holding(3) },
  ]);
  expect(read(bytes)).toMatchObject({
    sheet: "Grants",
    grid: [
      [null, null],
      [null, 2],
    ],
    notes: [expect.stringMatching(/several sheets/)],
  });
  expect(read(bytes, { sheet: "events" })).toMatchObject({ sheet: "Events", notes: [] });
  expect(() => read(bytes, { sheet: "Prices" })).toThrow(/Its sheets are Old, Cover, Grants and Events/);
});

test("refuses other archives, a cut-off file, a stray far cell and a large unpacked size", () => {
  expect(() => read(zipSync({ "content.xml": strToU8("<a/>") }))).toThrow(/not an .xlsx workbook/);
  expect(() => read(oneRow("").subarray(0, 300))).toThrow(/damaged or incomplete/);
  const far = workbook([{ name: "Data", rows: '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>' }]);
  expect(() => read(far)).toThrow(/more than 10,000,000 cells/);

  const large = Buffer.from(zipSync({ "sheet.xml": [new Uint8Array(300_000), { level: 0 }] }));
  const UNPACKED_SIZE_OFFSET = 24;
  large.writeUInt32LE(250_000_000, large.lastIndexOf("PK\x01\x02") + UNPACKED_SIZE_OFFSET);
  expect(() => read(large)).toThrow(/unpacks to more than 200 MB/);
});

test("a workbook with any one byte changed is read or refused", () => {
  const bytes = oneRow('<c t="s"><v>0</v></c><c s="2"><v>5</v></c>');
  fc.assert(
    fc.property(fc.nat(bytes.length - 1), fc.nat(255), (at, byte) => {
      try {
        return read(bytes.with(at, byte)).grid.length > 0;
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { numRuns: 200 },
  );
});
