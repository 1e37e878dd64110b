import type { SingleParameter } from "../core/parameter";

/**
 * A column of a table: any single-value parameter, whose label is the header and whose unit says how text is read.
 * If it is `optional`, the column may be absent and its cells blank.
 */
export interface Column<Value = unknown> extends SingleParameter<Value> {
  readonly synonyms?: readonly string[];
  /** The header must be there, although the parameter is optional and so cells may be blank. */
  readonly headerRequired?: boolean;
  /** Of several headers that match, the earliest synonym wins. Otherwise only the label itself wins. */
  readonly ranked?: boolean;
  /** An error cell such as #N/A is a gap in the data, not a fault. */
  readonly errorIsBlank?: boolean;
}

export type Columns = Readonly<Record<string, Column>>;

/** A row's values by column key, with its number in the range, sheet or file. */
export type RowOf<Declared extends Columns> = {
  readonly [Key in keyof Declared]: ReturnType<Declared[Key]["read"]>;
} & { readonly rowNumber: number };

type ColumnOptions = Pick<Column, "headerRequired" | "ranked" | "errorIsBlank"> & { readonly label?: string };

export function column<Value>(
  parameter: SingleParameter<Value>,
  synonyms: readonly string[] = [],
  options: ColumnOptions = {},
): Column<Value> {
  return { ...parameter, synonyms, ...options };
}

export function needsHeader({ fallback, headerRequired }: Column): boolean {
  return !fallback || headerRequired === true;
}

export function isNumeric({ unit }: Column): boolean {
  return unit !== "text" && unit !== "date";
}
