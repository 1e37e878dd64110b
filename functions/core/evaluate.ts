import { InputError } from "../../src/errors";
import type { Progress } from "../../src/workings";
import type { Grid, Result, ResultCell } from "./cells";
import type { Declaration, Output } from "./declaration";
import { detailsTable } from "./details";
import type { ReadContext, SingleParameter } from "./parameter";
import { readRange, readSingle, toGrid } from "./read-argument";
import { type DateSystem, readingRules, readSettings, type SettingsAsRead } from "./settings";

/** The rows of a worksheet. */
const MAX_SPILL_CELLS = 1_048_576;

type Values = Record<string, unknown>;

/** A single-value argument that was given a range. */
interface Varying {
  readonly name: string;
  readonly parameter: SingleParameter;
  readonly grid: Grid;
  readonly context: ReadContext;
}

/** A call whose arguments are read. A broadcast is computed by rows, so that workers can share it. */
export type PreparedCall =
  | { readonly compute: () => Result }
  | { readonly rowCount: number; readonly computeRow: (row: number) => ResultCell[] };

interface ReadCall {
  readonly values: Values;
  readonly varying: readonly Varying[];
  readonly settings: SettingsAsRead;
}

const NO_PROGRESS: Progress = () => undefined;

/** What the cell would show. Throws an `Error` with the cell's message. */
export function evaluate(declaration: Declaration, args: readonly unknown[], progress = NO_PROGRESS): Result {
  const call = prepare(declaration, args, progress);
  if ("compute" in call) return call.compute();
  const rows = new Array<ResultCell[]>(call.rowCount);
  for (let row = 0; row < call.rowCount; row++) rows[row] = call.computeRow(row);
  return rows;
}

/** Reads and checks the arguments of a call. `dateSystem` is that of the calling workbook. */
export function prepare(
  declaration: Declaration,
  args: readonly unknown[],
  progress = NO_PROGRESS,
  dateSystem?: DateSystem,
): PreparedCall {
  const guarded = <Value>(work: () => Value): Value => {
    try {
      return work();
    } catch (error) {
      throw cellError(error);
    }
  };
  return guarded(() => {
    const { values, varying, settings } = readCall(declaration, args, dateSystem);
    const outputName = settings.values.output as string;
    const output = declaration.outputs[outputName] as Output<Values, Values>;
    if (varying.length > 0) {
      if ("figure" in output)
        return broadcast(varying, values, () => output.figure(values, settings.values, NO_PROGRESS));
      const result = outputName === "value" ? "the result" : `output=${outputName}`;
      throw new InputError(`${varying[0].name} is a range, but ${result} is itself a table. Give it one value.`);
    }
    const compute = (): Result => {
      if ("figure" in output) return finite(output.figure(values, settings.values, progress));
      const table =
        "table" in output
          ? output.table(values, settings.values, progress)
          : detailsTable(declaration, values, settings.given, output.details(values, settings.values, progress));
      for (const row of table) for (let column = 0; column < row.length; column++) row[column] = finite(row[column]);
      return table;
    };
    return { compute: () => guarded(compute) };
  });
}

function readCall(declaration: Declaration, args: readonly unknown[], dateSystem?: DateSystem): ReadCall {
  const { argumentNames, parameters } = declaration;
  if (args.slice(argumentNames.length).some((extra) => extra != null)) {
    throw new InputError(`there are too many arguments. ${declaration.name} takes ${argumentNames.join(", ")}.`);
  }
  const settings = readSettings(
    toGrid(args[argumentNames.indexOf("settings")], "settings"),
    declaration.settings,
    dateSystem,
  );
  const rules = readingRules(settings.values);
  const values: Values = {};
  const varying: Varying[] = [];
  argumentNames.forEach((name, position) => {
    if (name === "settings") return;
    const parameter = parameters[name];
    const grid = toGrid(args[position], name);
    const context = { name, ...rules };
    if (parameter.shape === "range") values[name] = readRange(parameter, grid, context);
    else if (grid.length === 1 && grid[0].length === 1) values[name] = readSingle(parameter, grid[0][0], context);
    else varying.push({ name, parameter, grid, context });
  });
  return { values, varying, settings };
}

function broadcast(varying: readonly Varying[], values: Values, figure: () => number | string): PreparedCall {
  const rowCount = commonSize(varying, "rows", (grid) => grid.length);
  const columnCount = commonSize(varying, "columns", (grid) => grid[0].length);
  if (rowCount * columnCount > MAX_SPILL_CELLS) {
    const limit = MAX_SPILL_CELLS.toLocaleString("en-US");
    throw new InputError(`the ranges make ${rowCount} by ${columnCount} results, and the limit is ${limit} cells.`);
  }
  const element = (row: number, column: number): ResultCell => {
    try {
      for (let index = 0; index < varying.length; index++) {
        const { name, parameter, grid, context } = varying[index];
        const cells = grid[grid.length === 1 ? 0 : row];
        values[name] = readSingle(parameter, cells[cells.length === 1 ? 0 : column], context);
      }
      return finite(figure());
    } catch (error) {
      return cellError(error);
    }
  };
  const computeRow = (row: number): ResultCell[] =>
    columnCount === 1 ? [element(row, 0)] : Array.from({ length: columnCount }, (_, column) => element(row, column));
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

/** NaN would show in Excel as 0, so it stops here. Adding 0 turns -0 into 0. */
function finite<Value extends ResultCell>(cell: Value): Value {
  if (typeof cell !== "number") return cell;
  if (Number.isFinite(cell)) return (cell + 0) as Value;
  throw new InputError("these inputs have no finite result. Check them for a zero or an extreme value.");
}

function cellError(error: unknown): Error {
  if (error instanceof InputError) return error;
  const cause = error instanceof Error ? error.message : String(error);
  return new Error(`internal error, please report it with the formula: ${cause}`, { cause: error });
}
