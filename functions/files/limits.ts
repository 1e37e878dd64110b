import { InputError } from "../../src/errors";
import type { Cell, Grid } from "../core/cells";

const MEGABYTE = 1_000_000;
export const MAX_FILE_BYTES = 50 * MEGABYTE;
export const MAX_UNPACKED_BYTES = 200 * MEGABYTE;
const MAX_FILE_CELLS = 10_000_000;

/** Call it with a file's size before reading its bytes. */
export function checkFileSize(fileName: string, byteCount: number): void {
  if (byteCount <= MAX_FILE_BYTES) return;
  throw new InputError(
    `${fileName} is ${showMegabytes(byteCount)}, and the limit is ${showMegabytes(MAX_FILE_BYTES)}. ` +
      "Remove the columns or sheets that are not needed.",
  );
}

export function showMegabytes(byteCount: number): string {
  return `${Math.ceil(byteCount / MEGABYTE).toLocaleString("en-US")} MB`;
}

export function checkCellCount(fileName: string, rowCount: number, columnCount: number): void {
  if (rowCount * columnCount <= MAX_FILE_CELLS) return;
  throw new InputError(
    `${fileName} spans more than ${MAX_FILE_CELLS.toLocaleString("en-US")} cells, which is the limit. ` +
      "Remove the rows and columns that are not part of the table.",
  );
}

/** Rows of any length, some perhaps missing, as a rectangle. */
export function toRectangle(fileName: string, rows: readonly (readonly Cell[] | undefined)[]): Grid {
  const width = rows.reduce((widest, row) => Math.max(widest, row?.length ?? 0), 0);
  checkCellCount(fileName, rows.length, width);
  return Array.from(rows, (row) => {
    const cells = new Array<Cell>(width);
    for (let column = 0; column < width; column++) cells[column] = row?.[column] ?? null;
    return cells;
  });
}
