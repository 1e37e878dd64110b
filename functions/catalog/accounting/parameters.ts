import { checkRegister } from "../../../src/accounting/check-register";
import {
  ATTRIBUTIONS,
  DAY_COUNTS,
  type Finding,
  FORFEITURE_POLICIES,
  type Policy,
  type Register,
  STANDARDS,
} from "../../../src/accounting/register";
import type { Booked, Books } from "../../../src/accounting/reports/accounts";
import { GROUPINGS } from "../../../src/accounting/reports/expense";
import { endOfMonth, isoDate, type Serial } from "../../../src/dates/serial";
import { InputError } from "../../../src/errors";
import type { ValuesOf } from "../../core/declaration";
import { choice, number } from "../../core/kinds";
import { noneIfZero, optional, type RangeParameter, type ReadContext } from "../../core/parameter";
import { date, refuseBadRows, type RowProblem, table, type Table } from "../../tables";
import { BOOKED_COLUMNS, BOOKED_FORMAT, EVENT_COLUMNS, GRANT_COLUMNS, PRICE_COLUMNS } from "./register-tables";
import { allocation } from "./schedule";

/** About as many as a sheet has rows. A result with a row for each has its own limit. */
const MAX_LEDGER_GRANTS = 1_000_000;
/** For a wizard, which holds several copies of the register, and for a study of its history. */
export const MAX_GRANTS = 200_000;
export const MAX_EVENTS = 500_000;
const WARNINGS_QUOTED = 20;

/** A table whose rows are numbered from the setting `firstRow`. */
function onSheet<Value>(parameter: RangeParameter<Value>): RangeParameter<Value> {
  const placed = (context: ReadContext) => ({ ...context, firstRowNumber: context.settings?.firstRow });
  return { ...parameter, read: (grid, context) => parameter.read(grid, placed(context)) };
}

export const grants = onSheet(
  table({
    label: "Grants",
    description:
      "The register: Grant ID, Grant date, Quantity, Fair value and Vesting, with optional Type, Strike and more.",
    columns: GRANT_COLUMNS,
    maxRows: MAX_LEDGER_GRANTS,
    keepsBadRows: true,
  }),
);

const optionalTable = { mayBeEmpty: true, keepsBadRows: true } as const;

export const events = noneIfZero(
  onSheet(
    table({
      label: "Events",
      description: "What has happened since: Date, Grant ID or Holder, Event, Quantity, Value, and optional Entered.",
      columns: EVENT_COLUMNS,
      maxRows: MAX_EVENTS,
      ...optionalTable,
    }),
  ),
);

export const booked = noneIfZero(
  onSheet(
    table({
      label: "Booked",
      description: "What closed periods booked: Grant ID, Period end and Cumulative cost.",
      columns: BOOKED_COLUMNS,
      ...optionalTable,
    }),
  ),
);

export const prices = noneIfZero(
  onSheet(
    table({
      label: "Prices",
      description:
        "Date and Share price, for the tax on vesting shares and on exercises, and for deferred tax under IFRS 2.",
      columns: PRICE_COLUMNS,
      ...optionalTable,
    }),
  ),
);

export const from = date({ label: "From", description: "The first day of the period." });
export const to = date({ label: "To", description: "The last day of the period." });

/** Every ledger function takes these, so that one settings cell serves them all. */
export const ledgerSettings = {
  standard: optional(choice({ label: "Standard", description: "ASC 718 or IFRS 2.", choices: STANDARDS }), "asc718"),
  attribution: optional(
    choice({
      label: "Attribution",
      description: "How graded service awards are spread. Other awards, and all under IFRS 2, are accelerated.",
      choices: ATTRIBUTIONS,
    }),
    undefined,
    "straight-line",
  ),
  forfeitures: optional(
    choice({
      label: "Forfeitures",
      description: "Booked as they occur, or estimated. IFRS 2 and a forfeitureRate both mean estimated.",
      choices: FORFEITURE_POLICIES,
    }),
    undefined,
    "actual",
  ),
  forfeitureRate: optional(
    number({
      label: "Forfeiture rate",
      description: "The share of unvested units expected to be forfeited each year.",
      unit: "percent",
      min: 0,
      max: 1,
      belowMax: true,
    }),
    0,
  ),
  dayCount: optional(
    choice({ label: "Day count", description: "Whether service counts days or calendar months.", choices: DAY_COUNTS }),
    "actual",
  ),
  allocation: optional(allocation, "cumulative-round-down"),
  taxRate: optional(
    number({
      label: "Tax rate",
      description: "The rate for deferred and current tax on deductible awards.",
      unit: "percent",
      min: 0,
      max: 1,
      belowMax: true,
    }),
    0,
  ),
  by: optional(
    choice({ label: "By", description: "What cost is grouped by.", choices: GROUPINGS }),
    undefined,
    "grant",
  ),
  firstRow: optional(
    number({
      label: "First row",
      description: "The sheet row that the tables start on, so that messages give sheet rows.",
      unit: "count",
      whole: true,
      min: 1,
      max: 1_048_576,
    }),
    1,
  ),
};

export type LedgerSettings = ValuesOf<typeof ledgerSettings>;

export interface LedgerTables {
  readonly grants: Table<typeof GRANT_COLUMNS>;
  readonly events?: Table<typeof EVENT_COLUMNS>;
  readonly booked?: Table<typeof BOOKED_COLUMNS>;
  readonly prices?: Table<typeof PRICE_COLUMNS>;
}

/** The books, with every bad row of every table. No figure may be taken from them while there is one. */
export function readBooks(tables: LedgerTables, settings: Partial<LedgerSettings>): [Books, RowProblem[]] {
  const grantRows = tables.grants.rows.map((row) => ({
    ...row,
    row: row.rowNumber,
    allocation: row.allocation ?? settings.allocation,
  }));
  const eventRows = (tables.events?.rows ?? []).map((row) => ({ ...row, row: row.rowNumber }));
  const register = checkRegister(grantRows, eventRows, policyOf(settings), unreadNames(tables.grants));
  const found = [...register.problems];
  const books = {
    register,
    booked: bookedRows(tables.booked, found),
    tax: { rate: settings.taxRate ?? 0, prices: priceRows(tables.prices, found) },
  };
  const all = { grants: tables.grants, events: tables.events, booked: tables.booked, prices: tables.prices };
  const problems = Object.entries(all).flatMap(([name, read]) => [
    ...(read?.problems ?? []),
    ...found.filter(({ table }) => table === name).map(({ table, row, reason }) => ({ table, rowNumber: row, reason })),
  ]);
  return [books, problems];
}

/** The books, or one refusal for all their bad rows. */
export function booksOf(tables: LedgerTables, settings: Partial<LedgerSettings>): Books {
  const [books, problems] = readBooks(tables, settings);
  refuseBadRows({ problems });
  return books;
}

export function registerOf(tables: LedgerTables, settings: Partial<LedgerSettings> = {}): Register {
  return booksOf(tables, settings).register;
}

export function checkOrder(first: Serial, last: Serial): void {
  if (first <= last) return;
  throw new InputError(`from is ${isoDate(first)}, but must not be after to, which is ${isoDate(last)}.`);
}

/** A period from one month's last day to another's is nearly always a day too long. */
export function startWarnings(first: Serial | undefined, last: Serial): string[] {
  if (first === undefined || first === last || first !== endOfMonth(first) || last !== endOfMonth(last)) return [];
  return [`from is ${isoDate(first)}, which counts as the period's first day; did you mean ${isoDate(first + 1)}?`];
}

/** Settings that have no effect on some grants. */
export function settingWarnings({ entries, policy }: Register, { attribution }: LedgerSettings): string[] {
  if (attribution === undefined || attribution === "accelerated") return [];
  if (policy.standard === "ifrs2") return [`attribution=${attribution} is not used: IFRS 2 is always accelerated.`];
  const conditional = entries.some(({ grant }) => grant.condition !== "service");
  return conditional ? [`Performance and market awards are accelerated, not ${attribution}.`] : [];
}

/** Findings as the sentences of `output=details`, which has room for only so many. */
export function quoteFindings(findings: readonly Finding[]): string[] {
  const quoted = findings.slice(0, WARNINGS_QUOTED).map(({ table, row, reason }) => `${table} row ${row}: ${reason}`);
  const more = findings.length - quoted.length;
  return more > 0 ? [...quoted, `And ${more} more, which EXPENSE lists with output=problems.`] : quoted;
}

function policyOf(settings: Partial<LedgerSettings>): Policy {
  const { standard = "asc718", attribution = "straight-line", forfeitureRate = 0, dayCount = "actual" } = settings;
  const mustEstimate = standard === "ifrs2" || forfeitureRate > 0;
  if (mustEstimate && settings.forfeitures === "actual") {
    const cause = standard === "ifrs2" ? "IFRS 2 must estimate them" : "forfeitureRate is an estimate";
    throw new InputError(`the setting forfeitures is actual, but ${cause}. Use forfeitures=estimated.`);
  }
  const forfeitures = settings.forfeitures ?? (mustEstimate ? "estimated" : "actual");
  return { standard, attribution, forfeitures, forfeitureRate, dayCount };
}

/** The IDs and holders in rows that could not be read. */
function unreadNames(read: LedgerTables["grants"]): Set<string> {
  if (read.problems.length === 0) return new Set();
  const keys = Object.keys(GRANT_COLUMNS);
  const named = new Set(read.rows.flatMap(({ id, holder }) => [id, holder]));
  const names = read.toGrid().flatMap((row) => [row[keys.indexOf("id")], row[keys.indexOf("holder")]]);
  return new Set(names.filter((name) => name !== null && !named.has(String(name))).map(String));
}

function bookedRows(read: LedgerTables["booked"], found: Finding[]): Booked[] {
  const rowsByKey = new Map<string, number>();
  // A blank under a header was booked as blank; only a column that is not there is taken from the register.
  const label = (key: "holder" | "department" | "type"): string | undefined => (read?.headers[key] ? "" : undefined);
  return (read?.rows ?? []).map((booked) => {
    const { rowNumber: row, grantId, periodEnd, format = BOOKED_FORMAT } = booked;
    const first = rowsByKey.get(`${periodEnd} ${grantId}`);
    rowsByKey.set(`${periodEnd} ${grantId}`, first ?? row);
    if (first)
      found.push({
        table: "booked",
        row,
        reason: `${grantId} is booked for ${isoDate(periodEnd)} in row ${first} too.`,
      });
    if (format > BOOKED_FORMAT) {
      found.push({
        table: "booked",
        row,
        reason: `Format ${format} was written by a later version. Update the add-in.`,
      });
    }
    const { holder = label("holder"), department = label("department"), type = label("type") } = booked;
    return { ...booked, row, holder, department, type };
  });
}

function priceRows(read: LedgerTables["prices"], found: Finding[]): Books["tax"]["prices"] {
  const rows = (read?.rows ?? []).toSorted((first, second) => first.date - second.date);
  rows.forEach(({ date, price, rowNumber: row }, index) => {
    const before = rows[index - 1];
    if (before?.date !== date || before.price === price) return;
    found.push({ table: "prices", row, reason: `${isoDate(date)} has another price in row ${before.rowNumber}.` });
  });
  return rows;
}
