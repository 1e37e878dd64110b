import { InputError } from "../../src/errors";
import type { Grid, ResultCell } from "./cells";
import type { ReadContext, SingleParameter } from "./parameter";
import { readSingle } from "./read-argument";
import { cellError, finite } from "./result";

/** The rows of a worksheet. */
const MAX_SPILL_CELLS = 1_048_576;

/** A single-value argument that was given a range. */
export interface Varying {
  readonly name: string;
  readonly parameter: SingleParameter;
  readonly grid: Grid;
  readonly context: ReadContext;
}

/** A spill that is computed by rows, so that workers can share it. */
export interface Broadcast {
  readonly rowCount: number;
  readonly computeRow: (row: number) => ResultCell[];
}

/** By argument, its number for each element of the spill, or its one number for all. */
export type Columns = Record<string, Float64Array>;

/** `figure` reads its arguments from `values`, in which the varying ones are set for each element in turn. */
export function broadcast(
  varying: readonly Varying[],
  values: Record<string, unknown>,
  figure: () => number | string,
  figures?: (columns: Columns) => Float64Array,
): Broadcast {
  const rowCount = commonSize(varying, "rows", (grid) => grid.length);
  const columnCount = commonSize(varying, "columns", (grid) => grid[0].length);
  if (rowCount * columnCount > MAX_SPILL_CELLS) {
    const limit = MAX_SPILL_CELLS.toLocaleString("en-US");
    throw new InputError(`the ranges make ${rowCount} by ${columnCount} results, and the limit is ${limit} cells.`);
  }
  const alone = (row: number, column: number): ResultCell => {
    try {
      for (const { name, parameter, grid, context } of varying) {
        const cells = grid[grid.length === 1 ? 0 : row];
        values[name] = readSingle(parameter, cells[cells.length === 1 ? 0 : column], context);
      }
      return finite(figure());
    } catch (error) {
      return cellError(error);
    }
  };
  const known = figures && inBulk(varying, values, figures, rowCount, columnCount);
  const element = (row: number, column: number): ResultCell => {
    const value = known ? known[row * columnCount + column] : NaN;
    return Number.isFinite(value) ? value : alone(row, column);
  };
  const computeRow = (row: number): ResultCell[] => {
    if (columnCount > 1) return Array.from({ length: columnCount }, (_, column) => element(row, column));
    // Written apart from `element`, so that V8 keeps a long column's numbers unboxed.
    return known && Number.isFinite(known[row]) ? [known[row]] : [alone(row, 0)];
  };
  return { rowCount, computeRow };
}

function commonSize(varying: readonly Varying[], dimension: string, sizeOf: (grid: Grid) => number): number {
  const [first, ...others] = varying.filter(({ grid }) => sizeOf(grid) > 1);
  const odd = others.find(({ grid }) => sizeOf(grid) !== sizeOf(first.grid));
  if (odd) {
    throw new InputError(
      `${first.name} has ${sizeOf(first.grid)} ${dimension}, but ${odd.name} has ${sizeOf(odd.grid)}. ` +
        "Ranges must be the same size, or a column against a row.",
    );
  }
  return first ? sizeOf(first.grid) : 1;
}

/** All elements in one pass, with NaN for each that has a cell needing more than a check of its bounds. */
function inBulk(
  varying: readonly Varying[],
  values: Readonly<Record<string, unknown>>,
  figures: (columns: Columns) => Float64Array,
  rowCount: number,
  columnCount: number,
): Float64Array | undefined {
  const columns: Columns = {};
  for (const [name, value] of Object.entries(values)) {
    if (typeof value !== "number") return undefined;
    columns[name] = Float64Array.of(value);
  }
  const skipped: number[] = [];
  for (const argument of varying) columns[argument.name] = plainNumbers(argument, rowCount, columnCount, skipped);
  const results = figures(columns);
  for (const index of skipped) results[index] = NaN;
  return results;
}

function plainNumbers(
  { parameter, grid }: Varying,
  rowCount: number,
  columnCount: number,
  skipped: number[],
): Float64Array {
  const numbers = new Float64Array(rowCount * columnCount);
  const [least, most] = parameter.plainRange ?? [Infinity, -Infinity];
  for (let row = 0, index = 0; row < rowCount; row++) {
    const cells = grid[grid.length === 1 ? 0 : row];
    for (let column = 0; column < columnCount; column++, index++) {
      const cell = cells.at(cells.length === 1 ? 0 : column);
      if (typeof cell === "number" && cell >= least && cell <= most) numbers[index] = cell;
      else skipped.push(index);
    }
  }
  return numbers;
}
