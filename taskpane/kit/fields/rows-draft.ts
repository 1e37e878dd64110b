import { type Cell, isBlank } from "../../../functions/core/cells";
import { foldName } from "../../../functions/core/names";
import type { SingleParameter } from "../../../functions/core/parameter";
import { InputError } from "../../../src/errors";
import { counted, sizeText, typedText } from "../format";
import { type AnswerOf, Missing, outcomeOf, readTyped } from "./field";

export type RowColumns = Readonly<Record<string, SingleParameter>>;
export type RowValues<Columns extends RowColumns> = {
  -readonly [Key in keyof Columns]: AnswerOf<ReturnType<Columns[Key]["read"]>>;
};

/** Text by column, so what was typed survives a change in the columns shown. */
export type RowsDraft = readonly Readonly<Record<string, string | undefined>>[];

export interface RowsShape<Columns extends RowColumns = RowColumns> {
  readonly label: string;
  readonly hint?: string;
  /** A parameter's label heads its column. Three fit the narrowest pane, and more scroll sideways. */
  readonly columns: Columns;
  /** What one row is called, like "tier". */
  readonly rowName?: string;
  readonly minRows?: number;
  readonly maxRows?: number;
  /** Fixes the rows and names each, like "Year 1". Without it the user adds and removes rows. */
  readonly rowLabels?: readonly string[];
  /** A blank cell takes the value above it. */
  readonly repeatsAbove?: boolean;
}

/** A longer table belongs in a range or a file. */
const MAX_ROWS = 200;

export function maxRowsOf({ rowLabels, maxRows = MAX_ROWS }: RowsShape): number {
  return rowLabels?.length ?? maxRows;
}

/** The rows on show: as many as there are labels, or else at least one. */
export function shownRows(shape: RowsShape, draft: RowsDraft): RowsDraft {
  const count = shape.rowLabels?.length ?? Math.max(1, shape.minRows ?? 1, draft.length);
  return Array.from({ length: count }, (_, row) => draft[row] ?? {});
}

export function rowLabelOf({ rowLabels, rowName = "row" }: RowsShape, row: number): string {
  return rowLabels?.[row] ?? `${rowName} ${row + 1}`;
}

/** The text that counts for a cell. */
export function textAt(shape: RowsShape, draft: RowsDraft, row: number, key: string): string {
  const candidates = draft.slice(shape.repeatsAbove ? 0 : row, row + 1);
  return candidates.findLast((cells) => !isBlank(cells[key]))?.[key] ?? "";
}

export function readCell(shape: RowsShape, draft: RowsDraft, row: number, key: string): unknown {
  const parameter = shape.columns[key];
  return readTyped(parameter, textAt(shape, draft, row, key), `${parameter.label} in ${rowLabelOf(shape, row)}`);
}

/** The rows' values. Empty rows are passed over, unless the rows are fixed. */
export function readRows<Columns extends RowColumns>(
  shape: RowsShape<Columns>,
  draft: RowsDraft,
): RowValues<Columns>[] {
  const { label, rowName = "row", minRows = 1 } = shape;
  const keys = Object.keys(shape.columns);
  const used = shownRows(shape, draft).flatMap((cells, row) =>
    shape.rowLabels || keys.some((key) => !isBlank(cells[key])) ? [row] : [],
  );
  const outcomes = used.map((row) => keys.map((key) => outcomeOf(() => readCell(shape, draft, row, key))));
  // A wrong entry is shown at once, even under one that is still blank.
  const errors = outcomes.flat().flatMap(({ error }) => error ?? []);
  if (errors.length > 0) throw errors.find((error) => !(error instanceof Missing)) ?? errors[0];
  if (used.length < minRows) throw new Missing(`${label} needs at least ${counted(minRows, rowName)}.`);
  return used.map(
    (row) => Object.fromEntries(keys.map((key) => [key, readCell(shape, draft, row, key)])) as RowValues<Columns>,
  );
}

/** Text copied from a sheet, as rows of cells. */
export function pastedCells(text: string): string[][] {
  return text
    .replace(/[\r\n]+$/, "")
    .split(/\r\n?|\n/)
    .map((line) => line.split("\t").map((cell) => cell.trim()));
}

/** The draft with a block of cells put in from `row` and `column`. A block that does not fit is refused whole. */
export function withBlock(
  shape: RowsShape,
  draft: RowsDraft,
  block: readonly (readonly Cell[])[],
  { row, column }: { row: number; column: number },
  asText = typedText as (cell: Cell, unit: SingleParameter["unit"]) => string,
): RowsDraft {
  const columns = Object.entries(shape.columns).slice(column);
  const widthOf = (lines: typeof block): number => lines.reduce((most, { length }) => Math.max(most, length), 0);
  // Periods often run across a sheet, and here they run down.
  const runsAcross = shape.rowLabels && widthOf(block) > columns.length && block.length <= columns.length;
  const upright = runsAcross ? block[0].map((_, across) => block.map((line) => line[across] ?? null)) : block;
  const lines = withoutHeader(
    upright,
    columns.map(([, parameter]) => parameter),
  );

  const room = maxRowsOf(shape) - row;
  if (widthOf(lines) > columns.length || lines.length > room) {
    throw new InputError(
      `That is ${sizeText(lines.length, widthOf(lines))}, but there is room here for ${room} by ` +
        `${columns.length}: ${columns.map(([, { label }]) => label).join(", ")}.`,
    );
  }
  return Array.from({ length: Math.max(draft.length, row + lines.length) }, (_, at) => {
    const cells = (lines[at - row] ?? []).map((cell, across) => {
      const [key, { unit, fallback }] = columns[across];
      return [key, cell === fallback?.shown ? "" : asText(cell, unit)];
    });
    return { ...draft[at], ...Object.fromEntries(cells) };
  });
}

/** Drops a first row that has words where the figures go. One that names the columns in another order is refused. */
function withoutHeader<Line extends readonly Cell[]>(
  lines: readonly Line[],
  columns: readonly SingleParameter[],
): readonly Line[] {
  const [first, ...rest] = lines;
  const underFigures = first.filter((cell, across) => !isBlank(cell) && columns[across]?.unit !== "text");
  if (rest.length === 0 || underFigures.length === 0 || underFigures.some((cell) => /\d/.test(String(cell))))
    return lines;
  const labels = columns.map(({ label }) => label);
  const misplaced = first.find(
    (cell, across) => ![-1, across].includes(labels.map(foldName).indexOf(foldName(String(cell)))),
  );
  if (misplaced)
    throw new InputError(`"${misplaced}" is out of place. The columns here are ${labels.join(", ")}, in that order.`);
  return rest;
}
