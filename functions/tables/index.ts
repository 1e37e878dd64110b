export { type Column, column, type Columns, type RowOf } from "./columns";
export type { DateOrder } from "./date-text";
export type { ColumnMapping } from "./header";
export { date, dates, table, totalWarnings } from "./kinds";
export { refuseBadRows, type RowProblem, TableError } from "./problems";
export { MAX_TABLE_ROWS, readTable, type Table, type TableOptions } from "./read-table";
