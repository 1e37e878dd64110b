import { type Cell, type Grid, isBlankOrZero } from "../core/cells";
import { foldName } from "../core/names";
import { type Columns, isNumeric } from "./columns";
import type { ColumnMapping } from "./header";

export type SkipReason = "repeated header" | "units" | "total" | "total that does not add up" | "note";

const TOTAL = /^\s*(?:(?:grand|sub)[ -]?)?(?:totals?|totaal|totale|summe|gesamt|sum)\b|\b(?:sub)?totals?:?\s*$/i;
/** A footnote or a sentence. A line that was not split into its fields is neither. */
const NOTE = /^\s*(?:[*†©#]\s*\S+\s|\(\d\)|(?:notes?|source)\b|[^\s;]+ [^\s;]+ [^\s;]+)/i;
/** Units that leave the figures as they are; "000s" is not one. */
const UNIT = /^\s*[([]?(?:-+|[$€£¥%#]|USD|EUR|GBP|years?|shares|units|options|date|[dmy/.-]{8,10})[)\]]?\s*$/i;
const UNSPLIT = /[;\t|].*[;\t|]|,\S+,\S/;

/** Sorts the rows under the header into data and what only dresses it. Blank rows are neither. */
export function findDataRows(
  grid: Grid,
  columns: Columns,
  { headerRow, positions }: ColumnMapping,
): { dataRows: number[]; skipped: [row: number, reason: SkipReason][] } {
  const mapped = Object.entries(columns).flatMap(([key, column]) => {
    const at = positions[key];
    return at === undefined ? [] : [{ column, at, header: foldName(String(grid[headerRow]?.[at] ?? "")) }];
  });
  const required = mapped.filter(({ column }) => !column.fallback);

  const repeatsHeader = (cells: readonly Cell[]): boolean =>
    mapped.every(({ at, header }) => {
      const cell = cells[at];
      return typeof cell === "string" && header !== "" && foldName(cell) === header;
    });

  // A holder or a company may be called Total, so the label alone does not decide.
  const isTotal = (cells: readonly Cell[]): boolean => {
    const isLabel = (cell: Cell): boolean => typeof cell === "string" && TOTAL.test(cell);
    const lacksDetail = ({ column, at }: (typeof mapped)[number]): boolean =>
      isNumeric(column) || isBlankOrZero(cells[at]) || isLabel(cells[at]);
    if (!required.every(lacksDetail)) return false;
    const labelAt = cells.findIndex(isLabel);
    const isName = mapped.some(({ column, at }) => at === labelAt && column.unit === "text" && !column.fallback);
    return labelAt >= 0 && !(isName && required.every(({ at }) => !isBlankOrZero(cells[at])));
  };

  const isNote = (cells: readonly Cell[]): boolean => {
    const [only, ...others] = cells.filter((cell) => !isBlankOrZero(cell));
    return others.length === 0 && typeof only === "string" && NOTE.test(only) && !UNSPLIT.test(only);
  };

  const dataRows: number[] = [];
  const skipped: [number, SkipReason][] = [];
  for (let row = headerRow + 1; row < grid.length; row++) {
    const cells = grid[row];
    if (cells.every(isBlankOrZero)) continue;
    if (repeatsHeader(cells)) skipped.push([row, "repeated header"]);
    else if (row === headerRow + 1 && cells.every(isUnit)) skipped.push([row, "units"]);
    else if (isTotal(cells)) skipped.push([row, "total"]);
    else dataRows.push(row);
  }
  while (dataRows.length > 0 && isNote(grid[dataRows.at(-1)!])) skipped.push([dataRows.pop()!, "note"]);
  return { dataRows, skipped: skipped.sort(([first], [second]) => first - second) };
}

function isUnit(cell: Cell): boolean {
  return isBlankOrZero(cell) || UNIT.test(String(cell));
}
