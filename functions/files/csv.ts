import Papa from "papaparse";
import { InputError } from "../../src/errors";
import type { Grid } from "../core/cells";
import { listOf } from "../core/names";
import { checkCellCount, toRectangle } from "./limits";
import type { Sliced } from "./slices";

type Fields = readonly string[];

/** A comma comes last because it also marks decimals and thousands. */
const SEPARATORS = ["\t", ";", "|", ","];
const CHARACTERS_SAMPLED = 200_000;
const ROWS_SAMPLED = 100;
const ROWS_QUOTED = 20;
const SEPARATOR_LINE = /^"?sep=([^\w"])"?[^\w\n]*\n/i;
const CODE_FENCE = /^```\w*[ \t]*$/gm;
/** How exporters stop Excel from dropping leading zeros. */
const TEXT_FORMULA = /^="([^"]*)"$/;

/**
 * Splits CSV or TSV text into cells, row for row. All of them stay text, so that an ID keeps its zeros and the table
 * reader can judge a column's numbers and dates as a whole.
 */
export function* parseDelimited(fileText: string, fileName: string): Sliced<Grid> {
  const lines = fileText.replace(/\r+\n|\r/g, "\n").replace(CODE_FENCE, "");
  const declared = SEPARATOR_LINE.exec(lines);
  const text = (declared ? lines.slice(declared[0].length) : lines).trimEnd();
  const separator = declared?.[1] ?? findSeparator(text.slice(0, CHARACTERS_SAMPLED));
  checkCellCount(fileName, occurrences(text, separator) + occurrences(text, "\n"), 1);

  yield;
  const { data: rows, errors } = split(text, separator);
  if (errors.length > 0) {
    throw new InputError(
      `${fileName} row ${(errors[0].row ?? 0) + 1} has a quotation mark that is not closed, or text after a closing ` +
        'one. Inside a quoted field, write a quotation mark twice ("").',
    );
  }
  yield;
  checkWidths(rows, fileName);
  yield;
  const cells = rows.map((row) =>
    row.map((field) => (field[0] === "=" ? field.replace(TEXT_FORMULA, "$1") : field || null)),
  );
  yield;
  return toRectangle(fileName, cells);
}

function split(text: string, delimiter: string, preview = 0): Papa.ParseResult<string[]> {
  // A quote opens a field only right after the separator, and people put a space there.
  const tight = text.replace(/([\t;|,]) +"/g, (spaced, before) => (before === delimiter ? `${before}"` : spaced));
  return Papa.parse<string[]>(tight, { delimiter, newline: "\n", preview });
}

function findSeparator(sample: string): string {
  const trials = SEPARATORS.map((separator) => {
    const rows = split(sample, separator, ROWS_SAMPLED).data;
    const { width, rowCount } = commonWidth(rows);
    return { separator, rowCount, hasHeader: rowCount > 0 && headerWidth(rows) >= width };
  });
  const most = Math.max(...trials.map(({ rowCount }) => rowCount));
  const withHeader = trials.find(({ rowCount, hasHeader }) => hasHeader && rowCount >= most / 2);
  // One heading over numbers like 12,5 is a single column.
  const isOneColumn = /^[^,\n]+\n[\d.,\s]+$/.test(sample);
  return withHeader?.separator ?? (isOneColumn ? "\t" : trials.find(({ rowCount }) => rowCount === most)!.separator);
}

/** The number of fields, above one, that most rows have. */
function commonWidth(rows: readonly Fields[]): { width: number; rowCount: number } {
  const counts = new Map<number, number>();
  for (const row of rows)
    if (row.length > 1 && !isEmpty(row)) counts.set(row.length, (counts.get(row.length) ?? 0) + 1);
  const [width, rowCount] = [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [1, 0]);
  return { width, rowCount };
}

/** The width of the widest row in which every field that is filled has a letter. */
function headerWidth(rows: readonly Fields[]): number {
  const wordy = rows.filter((row) => !isEmpty(row) && row.every((field) => !field.trim() || /\p{L}/u.test(field)));
  return Math.max(0, ...wordy.map((row) => row.length));
}

/** A separator left unquoted inside a field, as in 1,000, moves every later value one column to the right. */
function checkWidths(rows: readonly Fields[], fileName: string): void {
  const sample = rows.slice(0, ROWS_SAMPLED);
  const [header, common] = [headerWidth(sample), commonWidth(sample).width];
  // Two words above a wider table are a title with a comma in it.
  if (header < Math.min(3, common) || header < 2) return;
  const isTooWide = (row: Fields): boolean =>
    row.length > header && !isEmpty(row) && (row.length > common || !isEmpty(row.slice(header)));
  const numbers = rows.flatMap((row, index) => (isTooWide(row) ? [String(index + 1)] : []));
  if (numbers.length === 0) return;
  const quoted = numbers.length > ROWS_QUOTED ? [...numbers.slice(0, ROWS_QUOTED), "more"] : numbers;
  throw new InputError(
    `${fileName} has more fields than its header's ${header} in row${numbers.length > 1 ? "s" : ""} ` +
      `${listOf(quoted, "and")}. Put quotation marks around any value that holds the separator, like "1,000".`,
  );
}

function isEmpty(row: Fields): boolean {
  return row.every((field) => field.trim() === "");
}

function occurrences(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}
