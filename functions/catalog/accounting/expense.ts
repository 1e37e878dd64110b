import type { Finding } from "../../../src/accounting/register";
import { type Books, closedDates, totalsAt, withoutTax } from "../../../src/accounting/reports/accounts";
import { lastVestOf } from "../../../src/accounting/reports/expense";
import { catchUpAfter, positionAt, warningsAt } from "../../../src/accounting/reports/review";
import { isoDate } from "../../../src/dates/serial";
import type { Valuation } from "../../../src/workings";
import type { ResultCell } from "../../core/cells";
import { type CommonSettings, declare, type Output, type ValuesOf } from "../../core/declaration";
import { text } from "../../core/kinds";
import { optional } from "../../core/parameter";
import { inRowOrder } from "../../tables/problems";
import { bookingTable, checksTable, expenseTable, journalTable, taxTable, trancheTable } from "./expense-outputs";
import {
  booked,
  booksOf,
  events,
  grants,
  ledgerSettings,
  prices,
  quoteFindings,
  readBooks,
  settingWarnings,
  startWarnings,
} from "./parameters";
import { periodEnds, type Periods, periodSettings, periodsOf } from "./periods";

const parameters = { grants, periodEnds, events, booked, prices };

const settings = {
  ...ledgerSettings,
  ...periodSettings,
  grant: optional(text({ label: "Grant", description: "The Grant ID for output=tranches." }), undefined, "the first"),
};

type Args = ValuesOf<typeof parameters>;
type Settings = ValuesOf<typeof settings> & CommonSettings;

function report(
  description: string,
  table: (books: Books, periods: Periods, given: Settings) => ResultCell[][],
): Output<Args, Settings> {
  return {
    description,
    table(args, given) {
      const books = booksOf(args, given);
      return table(books, periodsOf(args.periodEnds, given, books), given);
    },
  };
}

function findingsOf(books: Books, { ends, closing }: Periods): Finding[] {
  // A table may be booked more often than it is shown, but a date a few days from a period end is a slip.
  const stray = books.booked.find(
    ({ periodEnd }) => !ends.includes(periodEnd) && ends.some((end) => Math.abs(end - periodEnd) < 7),
  );
  const findings = warningsAt(books, closing);
  if (!stray) return findings;
  const reason = `${isoDate(stray.periodEnd)} is not one of the period ends, so it closes none of them.`;
  return [...findings, { table: "booked", row: stray.row, reason }];
}

function details(args: Args, given: Settings): Valuation {
  const books = booksOf(args, given);
  const periods = periodsOf(args.periodEnds, given, books);
  const { opening, closing } = periods;
  const { entries, policy } = books.register;
  const [before, after] = totalsAt(withoutTax(books), [opening, closing]);
  const position = positionAt(books, closing);
  const closed = closedDates(books);
  return {
    value: (after.cost - before.cost) / 100,
    method: policy.standard === "ifrs2" ? "IFRS 2, accelerated" : `ASC 718, ${policy.attribution}`,
    warnings: [
      ...startWarnings(given.from, args.periodEnds[0]),
      ...settingWarnings(books.register, given),
      ...quoteFindings(findingsOf(books, periods)),
    ],
    workings: [
      ["Period end", periods.toCell(closing)],
      ["Period status", closed.has(closing) ? "Closed" : "Open"],
      ["Forfeitures", policy.forfeitures],
      ["Cumulative cost at start", before.cost / 100],
      ["Cumulative cost at end", after.cost / 100],
      ["Catch-up from closed periods", closed.has(closing) ? 0 : catchUpAfter(books, opening) / 100],
      ["Catch-up still to book", catchUpAfter(books, closing) / 100],
      ["Unrecognized cost", position.unrecognized / 100],
      ["Expected total cost", position.expected / 100],
      ["Cash-settled liability", after.liability / 100],
      ["Last vest date", periods.toCell(lastVestOf(entries))],
    ],
  };
}

function problems(args: Args, given: Settings): ResultCell[][] {
  const [books, bad] = readBooks(args, given);
  const header = ["Severity", "Table", "Row", "Reason"];
  if (bad.length > 0)
    return [header, ...inRowOrder(bad).map(({ table, rowNumber, reason }) => ["Error", table, rowNumber, reason])];
  const findings = findingsOf(books, periodsOf(args.periodEnds, given, books));
  return [header, ...findings.map(({ table, row, reason }) => ["Warning", table, row, reason])];
}

export const EXPENSE = declare({
  name: "EXPENSE",
  category: "Accounting",
  summary: "ASC 718 or IFRS 2 expense of a whole grant register, period by period.",
  purpose:
    "Spreads each grant's cost over its service, following leavers, estimates, modifications and cash settlement. " +
    "A period in the booked table stays as booked, and any later change catches up in the first open one. " +
    "Other outputs give the journal, tax, tie-outs and the list of bad rows.",
  guide: "models/ledger.md",
  parameters,
  settingsBefore: "booked",
  settings,
  outputs: {
    value: report(
      "A header, a row for each grant or group, and a Total row; a column for each period.",
      (books, periods, { by }) => expenseTable(books, periods, by ?? "grant", false),
    ),
    details: {
      description: "The reporting period's expense, catch-up and unrecognized cost, and any warnings.",
      details,
    },
    cumulative: report("The same layout, with cost to date.", (books, periods, { by }) =>
      expenseTable(books, periods, by ?? "grant", true),
    ),
    journal: report("The reporting period's balanced entries, with tax.", journalTable),
    tax: report("Deferred and current tax for each period up to the reporting one.", taxTable),
    tranches: report(
      "One grant's cost at the reporting period's end, tranche by tranche.",
      (books, periods, { grant }) => trancheTable(books, periods, grant),
    ),
    checks: report("The tie-outs at the reporting period.", checksTable),
    problems: { description: "Every bad row with its reason or, when there is none, every warning.", table: problems },
    booking: report("The rows to add to booked to close all periods up to the reporting one.", bookingTable),
  },
  examples: [
    {
      description: "1,000 options worth 12 that vest 50%, 25% and 25%. The first year must cover the half that vested.",
      args: [
        [
          ["Grant ID", "Grant date", "Quantity", "Fair value", "Vesting"],
          ["G-1", "2025-01-01", 1000, 12, "50/25/25 annual"],
        ],
        [["2025-12-31", "2026-12-31", "2027-12-31"]],
      ],
      result: [
        ["Grant ID", 46022, 46387, 46752],
        ["G-1", 6000, 3000, 3000],
        ["Total", 6000, 3000, 3000],
      ],
      tolerance: 0.005,
      source: "the vested floor of ASC 718-10-35-8, by hand",
    },
  ],
});
