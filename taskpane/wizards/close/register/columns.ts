import { flatDividendYield, flatRate, flatVolatility, price, term } from "../../../../functions/catalog/common";
import { EVENT_COLUMNS, GRANT_COLUMNS } from "../../../../functions/catalog/accounting/register-tables";
import { type Cell, type Grid, isBlank } from "../../../../functions/core/cells";
import { noneIfZero, optional } from "../../../../functions/core/parameter";
import { column, type Columns, date, readTable } from "../../../../functions/tables";
import { outcomeOf } from "../../../kit/fields/field";
import type { Answers } from "../answers";

/** The wizard can value a grant, so it takes a register with no fair values. */
export const IMPORTED_GRANT_COLUMNS = { ...GRANT_COLUMNS, fairValue: noneIfZero(GRANT_COLUMNS.fairValue) };

export const ASSUMPTION_COLUMNS = {
  date: column(date({ label: "Date", description: "The first grant date that the row is for." }), [
    "Grant date",
    "From",
    "As of",
  ]),
  price: column(price, ["Price", "Stock price", "Fair market value", "FMV"]),
  volatility: column(flatVolatility, ["Expected volatility"]),
  rate: column(flatRate, ["Rate", "Risk-free interest rate"]),
  dividendYield: column(optional(flatDividendYield, 0), ["Yield", "Expected dividend yield"]),
  expectedTermYears: column(noneIfZero(term), ["Term", "Expected life"], { label: "Expected term" }),
};

/** A row of cells by column key. A cell that is bad stays as it was written. */
export type Cells<Declared extends Columns> = Record<keyof Declared, Cell>;
export type GrantCells = Cells<typeof GRANT_COLUMNS>;

export interface RegisterCells {
  readonly grants: readonly GrantCells[];
  readonly events: readonly Cells<typeof EVENT_COLUMNS>[];
}

export function registerCells({ grants, events, capTable }: Partial<Answers>): RegisterCells {
  return {
    grants: cellsOf(capTable?.grants ?? grants?.grid, IMPORTED_GRANT_COLUMNS),
    events: cellsOf(capTable?.events ?? events?.grid, EVENT_COLUMNS),
  };
}

const known = new WeakMap<Grid, unknown>();

/** A table's rows, with choices in the spelling that the sheet's lists and formulas use. */
export function cellsOf<Declared extends Columns>(grid: Grid | undefined, columns: Declared): Cells<Declared>[] {
  if (!grid) return [];
  if (!known.has(grid)) {
    const entries = Object.entries(columns);
    const standard = (cell: Cell, at: number): Cell => {
      const declared = entries[at][1];
      if (!declared.choices || isBlank(cell)) return cell;
      const outcome = outcomeOf(() => declared.read(cell, { name: declared.label }));
      return outcome.error || typeof outcome.value !== "string" ? cell : outcome.value;
    };
    const [, ...rows] = readTable(grid, columns, { name: "the table" }).toGrid();
    known.set(
      grid,
      rows.map((row) => Object.fromEntries(row.map((cell, at) => [entries[at][0], standard(cell, at)]))),
    );
  }
  return known.get(grid) as Cells<Declared>[];
}

export function gridOf<Declared extends Columns>(rows: readonly Cells<Declared>[], columns: Declared): Cell[][] {
  const keys = Object.keys(columns);
  return [keys.map((key) => columns[key].label), ...rows.map((row) => keys.map((key) => row[key]))];
}

export function lacksValue({ fairValue }: GrantCells): boolean {
  return !fairValue;
}
