import type { ReactElement } from "react";
import type { Cell } from "../../functions/core/cells";
import { listOf } from "../../functions/core/names";
import { type Columns, readTable, refuseBadRows, type RowProblem, type Table } from "../../functions/tables";
import { InputError } from "../../src/errors";
import type { Field } from "../kit";
import { ColumnMapper, mappingOf } from "./ColumnMapper";
import { checkCellsRead, type Source, tableOptionsOf } from "./source";
import { type ImportOptions, type SourceEditorProps, sourcesField } from "./sources-field";

/** A table with no bad row, in standard form. */
export interface ImportedTable {
  /** The file's name or the range's address. */
  readonly source: string;
  /** The labels of all the declared columns, then the rows: dates as 1900 serials, blanks as null. */
  readonly grid: readonly (readonly Cell[])[];
}

export interface TableFieldOptions<Declared extends Columns> extends ImportOptions {
  /** Keep it the same object from one call to the next: a source is read once for it. */
  readonly columns: Declared;
  readonly maxRows?: number;
  readonly mayBeEmpty?: boolean;
  /** Faults beyond the reader's own, by the source's row numbers. They are listed together. */
  readonly check?: (table: Table<Declared>) => readonly RowProblem[];
}

interface Reading {
  readonly table: Table;
  readonly imported: ImportedTable;
}

/** A field that depends on earlier answers is made anew at every keystroke, so readings and mappers outlive it. */
const cache = new WeakMap<
  Columns,
  { readings: WeakMap<Source, Reading>; Editor(props: SourceEditorProps): ReactElement }
>();

/** A table from a file or the workbook, with a column mapper and every bad row. */
export function tableField<Declared extends Columns>(
  options: TableFieldOptions<Declared>,
): Field<ImportedTable, readonly Source[]> {
  const { columns, maxRows, mayBeEmpty, check } = options;
  if (!cache.has(columns)) {
    cache.set(columns, { readings: new WeakMap(), Editor: (props) => <ColumnMapper columns={columns} {...props} /> });
  }
  const { readings, Editor } = cache.get(columns)!;

  const readOne = (source: Source): Reading => {
    if (!readings.has(source)) {
      const mapping = mappingOf(source, columns);
      if (mapping.guessed.length > 0) {
        const guessed = mapping.guessed.map((key) => columns[key].label);
        throw new InputError(`The column for ${listOf(guessed, "and")} is a guess. Confirm it or choose another.`);
      }
      checkCellsRead(source, Object.values(mapping.positions).filter((at) => at !== undefined).length);
      const table = readTable(source.grid, columns, { ...tableOptionsOf(source), mapping, maxRows });
      readings.set(source, { table, imported: { source: source.name, grid: table.toGrid() } });
    }
    const { table, imported } = readings.get(source)!;
    if (imported.grid.length === 1 && !mayBeEmpty) throw new InputError(`${source.name} has no rows under its header.`);
    refuseBadRows(table, { problems: check?.(table as Table<Declared>) ?? [] });
    return { table, imported };
  };
  return sourcesField({
    ...options,
    Editor,
    readOne,
    describe: ({ table }) => describeTable(table),
    combine: ([{ imported }]) => imported,
    sourcesOf: ({ source, grid }) => [{ name: source, grid }],
  });
}

function describeTable({ rows, skipped }: Table): string {
  const read = `${rows.length.toLocaleString("en-US")} row${rows.length === 1 ? "" : "s"} read.`;
  const passedOver = skipped.map(({ rowNumber, reason }) => `row ${rowNumber} (${reason})`);
  const quoted = passedOver.length > 5 ? [...passedOver.slice(0, 4), `${passedOver.length - 4} more`] : passedOver;
  return quoted.length > 0 ? `${read} Passed over: ${listOf(quoted, "and")}.` : read;
}
