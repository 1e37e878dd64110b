import { isoDate, type Serial } from "../../src/dates/serial";
import { InputError } from "../../src/errors";
import type { Cell } from "../core/cells";
import { type Series, series } from "../core/kinds";
import { listOf } from "../core/names";
import { type RangeParameter, type ReadContext, refusal, type SingleParameter } from "../core/parameter";
import { type Columns, needsHeader } from "./columns";
import { cleanDates, describeUnreadable } from "./date-column";
import { dateFromNumber, FIRST_YEAR, LAST_YEAR } from "./date-text";
import { refuseBadRows } from "./problems";
import { readTable, type Table } from "./read-table";

type Naming = Pick<SingleParameter, "label" | "description">;

const DATE_RULE = `a date from ${FIRST_YEAR} to ${LAST_YEAR}`;

/** A date: an Excel serial, or text that is unambiguous or follows `dateOrder`. */
export function date(naming: Naming): SingleParameter<Serial> {
  const read = (cell: Cell, context: ReadContext): Serial => {
    const [clean] = typeof cell === "string" || context.is1904 ? datesOrRefusal([cell], context) : [cell];
    const serial = typeof clean === "number" ? dateFromNumber(clean) : undefined;
    if (serial !== undefined) return serial;
    // Typed bare in a formula, 1/31/2025 is a division and 2025-01-31 a subtraction.
    const fix = typeof cell === "number" ? "use a date cell or DATE(2025,1,31)." : "write it like 2025-01-31.";
    throw refusal(context, cell, DATE_RULE, fix);
  };
  return { ...naming, shape: "single", unit: "date", rule: DATE_RULE, read, show: isoDate };
}

/** One date, or a row or column of them, with the day-month order inferred from them all. */
export function dates(naming: Naming, maxLength: number): RangeParameter<Series<Serial>> {
  const plain = series(date(naming), maxLength);
  return {
    ...plain,
    read(grid, context) {
      const width = grid[0].length;
      if (grid.length * width > maxLength) return plain.read(grid, context);
      const clean = datesOrRefusal(grid.flat(), context);
      return plain.read(
        grid.map((_, row) => clean.slice(row * width, (row + 1) * width)),
        { ...context, is1904: false },
      );
    },
    show: ({ values }) => (values.length === 1 ? isoDate(values[0]) : `${values.length} dates`),
  };
}

export interface TableSpec<Declared extends Columns> extends Naming {
  readonly columns: Declared;
  readonly maxRows?: number;
  /** A header with no rows under it is accepted. */
  readonly mayBeEmpty?: boolean;
  /** Further checks on the good rows. What they `reject` is reported together with the other bad rows. */
  readonly check?: (table: Table<Declared>, context: ReadContext) => void;
  /** Bad rows are not refused here: the function adds its own, then must call `refuseBadRows`. */
  readonly keepsBadRows?: boolean;
}

/** A table with a header row. */
export function table<Declared extends Columns>(spec: TableSpec<Declared>): RangeParameter<Table<Declared>> {
  const { label, description, columns, maxRows } = spec;
  const needed = Object.values(columns).filter(needsHeader);
  const labels = needed.map((column) => column.label);
  return {
    shape: "range",
    label,
    description,
    unit: "text",
    rule: `a table with a header row that names ${listOf(labels, "and")}`,
    read(grid, context) {
      const read = readTable(grid, columns, { ...context, maxRows });
      if (!spec.mayBeEmpty && read.rows.length + read.problems.length === 0) {
        throw new InputError(`${context.name} has a header but no rows. Include the rows under it.`);
      }
      spec.check?.(read, context);
      if (!spec.keepsBadRows) refuseBadRows(read);
      return read;
    },
    show: (read) => [`${read.rows.length} rows`, ...totalWarnings(read)].join(". "),
  };
}

/** A sentence on the first total row that the data rows do not add up to, if there is one. */
export function totalWarnings({ name, skipped }: Pick<Table, "name" | "skipped">): string[] {
  const total = skipped.find(({ reason }) => reason === "total that does not add up");
  return total
    ? [`The total in ${name} row ${total.rowNumber} is not the sum of the rows: check that none is missing.`]
    : [];
}

function datesOrRefusal(cells: readonly Cell[], context: ReadContext): Cell[] {
  return cleanDates(cells, context).map((clean, index) => {
    if (typeof clean !== "object" || clean === null) return clean;
    throw new InputError(describeUnreadable(context.name, cells[index], clean));
  });
}
