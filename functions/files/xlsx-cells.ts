import { format, isDateFormat } from "numfmt";
import { DAYS_FROM_1900_TO_1904 } from "../../src/dates/serial";
import type { Cell, Grid } from "../core/cells";
import { checkCellCount, toRectangle } from "./limits";
import type { Sliced } from "./slices";
import { damaged } from "./unzip";
import { type Attributes, walkXml, type XmlVisitor } from "./xml";

/** Stands for a formula that was saved without its result. The table reader refuses it like any error cell. */
export const NOT_CALCULATED = "#NOT_CALCULATED!";

/** What a number format says about a number's meaning. */
interface CellFormat {
  readonly isDate: boolean;
  /** A pattern such as 000000, which shows an ID with leading zeros. */
  readonly idPattern?: string;
}

interface WorkbookContext {
  readonly fileName: string;
  readonly is1904: boolean;
  readonly strings: readonly string[];
  readonly formats: readonly CellFormat[];
}

/** The built-in date formats, the East Asian ones included (ECMA-376 part 1, 18.8.30). */
const BUILT_IN_DATES = [
  [14, 17],
  [22, 22],
  [27, 36],
  [50, 58],
];
const ID_PATTERN = /^(?:"[^"]*"|\\.)*0(?:0|-|\\.)*0$/;

export function* readSharedStrings(bytes: Uint8Array | undefined, fileName: string): Sliced<string[]> {
  const strings: string[] = [];
  const runs = textRuns();
  yield* walkXml(bytes, fileName, {
    open: runs.open,
    close: (element, text) => (element === "si" ? strings.push(runs.take()) : runs.close(element, text)),
  });
  return strings;
}

/** One format for each cell style, in the order that cells refer to them. */
export function* readCellFormats(bytes: Uint8Array | undefined, fileName: string): Sliced<CellFormat[]> {
  const patterns = new Map<number, string>();
  const formats: CellFormat[] = [];
  let inCellStyles = false;
  yield* walkXml(bytes, fileName, {
    open(element, { numFmtId, formatCode = "" }) {
      const id = Number(numFmtId);
      if (element === "cellXfs") inCellStyles = true;
      if (element === "numFmt") patterns.set(id, formatCode);
      if (element !== "xf" || !inCellStyles) return;
      const pattern = patterns.get(id);
      formats.push({
        isDate: pattern ? isDateFormat(pattern) : BUILT_IN_DATES.some(([first, last]) => id >= first && id <= last),
        idPattern: pattern && ID_PATTERN.test(pattern) ? pattern : undefined,
      });
    },
    close: (element) => (inCellStyles &&= element !== "cellXfs"),
  });
  return formats;
}

/** A worksheet's values: a formula gives its saved result, and dates are in the 1900 system. */
export function* readSheetCells(bytes: Uint8Array, context: WorkbookContext): Sliced<Grid> {
  const rows: Cell[][] = [];
  const runs = textRuns();
  let [row, column, width] = [-1, -1, 0];
  let cell: Attributes = {};
  let saved: string | undefined;
  let hasFormula = false;
  yield* walkXml(bytes, context.fileName, {
    open(element, attributes) {
      if (element === "row") [row, column] = [attributes.r ? Number(attributes.r) - 1 : row + 1, -1];
      else if (element !== "c") runs.open(element);
      else {
        column = attributes.r ? columnOf(attributes.r) : column + 1;
        cell = attributes;
        saved = undefined;
        hasFormula = false;
      }
    },
    close(element, text) {
      if (element === "v") saved = text;
      else if (element === "f") hasFormula = true;
      else if (element === "is") saved = runs.take();
      else if (element !== "c") runs.close(element, text);
      else {
        const isUnsaved = hasFormula && (saved === undefined || (saved === "" && cell.t !== "str"));
        const value = isUnsaved ? NOT_CALCULATED : saved ? valueOf(saved, cell, context) : null;
        if (value === null) return;
        if (!Number.isInteger(row) || row < 0 || column < 0) throw damaged(context.fileName);
        width = Math.max(width, column + 1);
        checkCellCount(context.fileName, Math.max(rows.length, row + 1), width);
        (rows[row] ??= [])[column] = value;
      }
    },
  });
  return toRectangle(context.fileName, rows);
}

function valueOf(saved: string, { t: type = "n", s: style }: Attributes, context: WorkbookContext): Cell {
  if (type === "b") return saved === "1" || saved === "true";
  if (type !== "n" && type !== "s") return saved;
  const value = Number(saved);
  if (!Number.isFinite(value) || (type === "s" && !(value in context.strings))) throw damaged(context.fileName);
  if (type === "s") return context.strings[value];
  const cellFormat = context.formats[Number(style ?? 0)];
  if (cellFormat?.isDate && context.is1904 && value !== 0) return value + DAYS_FROM_1900_TO_1904;
  return cellFormat?.idPattern && Number.isInteger(value) ? format(cellFormat.idPattern, value) : value;
}

/** Gathers the runs of one rich text, without the phonetic guide that Japanese text carries. */
function textRuns(): { open(element: string): void; close: NonNullable<XmlVisitor["close"]>; take(): string } {
  let gathered = "";
  let inGuide = false;
  return {
    open: (element) => void (inGuide ||= element === "rPh"),
    close(element, text) {
      if (element === "rPh") inGuide = false;
      if (element === "t" && !inGuide) gathered += text;
    },
    take() {
      const text = gathered.replace(/_x([0-9a-f]{4})_/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));
      gathered = "";
      return text;
    },
  };
}

/** From 0, of a reference such as "AB12". */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + reference.charCodeAt(at) - 64;
  return column - 1;
}
