import { MAX_EVENTS, MAX_GRANTS } from "../../../../functions/catalog/accounting/parameters";
import { EVENT_COLUMNS } from "../../../../functions/catalog/accounting/register-tables";
import { readTable, type RowProblem, type Table } from "../../../../functions/tables";
import { checkRegister } from "../../../../src/accounting/check-register";
import type { Policy } from "../../../../src/accounting/register";
import { type ImportedTable, tableField } from "../../../import";
import type { Field } from "../../../kit";
import { IMPORTED_GRANT_COLUMNS } from "./columns";

/** Policies are asked later, so the tables are first tried under those that allow the most. */
const LENIENT: Policy = {
  standard: "asc718",
  attribution: "accelerated",
  forfeitures: "estimated",
  forfeitureRate: 0,
  dayCount: "actual",
};

function problemsIn(grants: Table<typeof IMPORTED_GRANT_COLUMNS>, events?: Table<typeof EVENT_COLUMNS>): RowProblem[] {
  const { problems } = checkRegister(
    grants.rows.map((row) => ({ ...row, row: row.rowNumber, fairValue: row.fairValue ?? 0 })),
    events?.rows.map((row) => ({ ...row, row: row.rowNumber })) ?? [],
    LENIENT,
  );
  return problems.map(({ row, reason }) => ({ table: (events ?? grants).name, rowNumber: row, reason }));
}

export const grantsField = tableField({
  label: "Grants",
  hint: "A row for each grant: ID, grant date, quantity and vesting, and its fair value if you have it.",
  columns: IMPORTED_GRANT_COLUMNS,
  maxRows: MAX_GRANTS,
  check: (grants) => problemsIn(grants),
});

const eventFields = new WeakMap<ImportedTable, Field<ImportedTable | undefined>>();

/** One field for each register, so that its events are tried once. */
export function eventsField(grants: ImportedTable): Field<ImportedTable | undefined> {
  if (!eventFields.has(grants)) {
    const field = tableField({
      label: "Events",
      hint: "Leavers, exercises, estimates and modifications. You can also type them on the sheet later.",
      optional: true,
      mayBeEmpty: true,
      columns: EVENT_COLUMNS,
      maxRows: MAX_EVENTS,
      check: (events) => problemsIn(readTable(grants.grid, IMPORTED_GRANT_COLUMNS, { name: grants.source }), events),
    });
    eventFields.set(grants, field);
  }
  return eventFields.get(grants)!;
}
