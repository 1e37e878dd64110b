import { sumOver } from "../../../src/accounting/ledger/award";
import { costLines, cumulativeCost, settlementAdjustment } from "../../../src/accounting/ledger/cost";
import { awardAt } from "../../../src/accounting/ledger/replay";
import {
  accountsAt,
  AMOUNT_NAMES,
  type Amounts,
  type Books,
  closedDates,
  NO_AMOUNTS,
  totalsAt,
} from "../../../src/accounting/reports/accounts";
import { expenseBy, type Grouping } from "../../../src/accounting/reports/expense";
import { EXPENSE_ACCOUNT, journalOf } from "../../../src/accounting/reports/journal";
import { positionAt } from "../../../src/accounting/reports/review";
import { footingGap, rollForward } from "../../../src/accounting/reports/roll-forward";
import { instalmentCount } from "../../../src/accounting/vesting";
import { FIRST_SERIAL } from "../../../src/dates/serial";
import { InputError } from "../../../src/errors";
import { toCents } from "../../../src/numerics/rounding";
import type { ResultCell } from "../../core/cells";
import type { Periods } from "./periods";
import { BOOKED_COLUMNS, BOOKED_FORMAT } from "./register-tables";

/** What Excel can hold in one spill, and pass in one reply. */
const MAX_ROWS = 1_000_000;
const MAX_CELLS = 10_000_000;

const HEADINGS: Record<Grouping, string> = {
  grant: "Grant ID",
  tranche: "Tranche",
  holder: "Holder",
  department: "Department",
  type: "Type",
};

export function expenseTable(books: Books, periods: Periods, by: Grouping, cumulative: boolean): ResultCell[][] {
  const { entries } = books.register;
  if (by === "tranche")
    checkSize(
      sumOver(entries, ({ grant }) => instalmentCount(grant.schedule)),
      periods.ends.length,
    );
  else
    checkSize(
      by === "grant" ? entries.length : new Set(entries.map(({ grant }) => grant[by])).size,
      periods.ends.length,
    );
  const rows = expenseBy(books, periods.ends, by);
  const total = { label: "Total", cents: periods.ends.map((_, period) => sumOver(rows, ({ cents }) => cents[period])) };
  const table = [...rows, total].map(({ label, cents }) => {
    const row: ResultCell[] = [label];
    let soFar = 0;
    for (const amount of cents) row.push((cumulative ? (soFar += amount) : amount) / 100);
    return row;
  });
  return [[HEADINGS[by], ...periods.headings], ...table];
}

export function taxTable(books: Books, { ends, headings, closing }: Periods): ResultCell[][] {
  const count = ends.indexOf(closing) + 1;
  const totals = totalsAt(books, ends.slice(0, count));
  const row = (label: string, cents: (now: Amounts, before: Amounts) => number): ResultCell[] => [
    label,
    ...totals.map((now, period) => cents(now, totals[period - 1] ?? NO_AMOUNTS) / 100),
  ];
  const change = (label: string, cents: (amounts: Amounts) => number): ResultCell[] =>
    row(label, (now, before) => cents(now) - cents(before));
  const deferred = (amounts: Amounts): number => amounts.deferredTaxAsset - amounts.deferredTaxInEquity;
  const current = (amounts: Amounts): number => amounts.currentTaxBenefit - amounts.currentTaxInEquity;
  return [
    ["Line", ...headings.slice(0, count)],
    row("Deferred tax asset at start", (_, before) => before.deferredTaxAsset),
    change("Deferred tax benefit in income", deferred),
    change("Deferred tax in equity", (amounts) => amounts.deferredTaxInEquity),
    row("Deferred tax asset at end", (now) => now.deferredTaxAsset),
    change("Current tax benefit in income", current),
    change("Current tax in equity", (amounts) => amounts.currentTaxInEquity),
    change("Tax benefit in income", (amounts) => deferred(amounts) + current(amounts)),
    change("Of which windfall (shortfall)", (amounts) => amounts.windfall),
  ];
}

export function journalTable(books: Books, { opening, closing }: Periods): ResultCell[][] {
  const lines = journalOf(books, opening, closing);
  const side = (sign: number): number => sumOver(lines, ({ cents }) => Math.max(sign * cents, 0)) / 100;
  return [
    ["Entry", "Account", "Department", "Debit", "Credit"],
    ...lines.map(({ entry, account, department, cents }) => [
      entry,
      account,
      department,
      cents > 0 ? cents / 100 : "",
      cents < 0 ? -cents / 100 : "",
    ]),
    ["Total", "", "", side(1), side(-1)],
  ];
}

/** The rows that close every open period up to the reporting one. A grant has a row once it has had an amount. */
export function bookingTable(books: Books, { ends, closing, toCell }: Periods): ResultCell[][] {
  const closed = closedDates(books);
  const due = ends.filter((end) => end <= closing && !closed.has(end));
  const keys = Object.keys(BOOKED_COLUMNS) as (keyof typeof BOOKED_COLUMNS)[];
  checkSize(books.register.entries.length * due.length, keys.length);
  const everBooked = new Set(books.booked.map(({ grantId }) => grantId));
  const byPeriod = due.map((): ResultCell[][] => []);
  for (const { id, balances } of accountsAt(books, due)) {
    balances.forEach((balance, period) => {
      if (AMOUNT_NAMES.some((name) => balance[name] !== 0)) everBooked.add(id);
      // A period is closed by having a row, so it gets one even when nothing has been granted yet.
      if (!everBooked.has(id) && byPeriod[period].length > 0) return;
      const { holder = "", department = "", type = "" } = balance.labels;
      const others = { grantId: id, periodEnd: toCell(due[period]), holder, department, type, format: BOOKED_FORMAT };
      const cell = (key: (typeof keys)[number]): ResultCell =>
        key in others ? others[key as keyof typeof others] : balance[key as keyof Amounts] / 100;
      byPeriod[period].push(keys.map(cell));
    });
  }
  return [keys.map((key) => BOOKED_COLUMNS[key].label), ...byPeriod.flat()];
}

export function checksTable(books: Books, { opening, closing }: Periods): ResultCell[][] {
  const journal = journalOf(books, opening, closing);
  const departments = expenseBy(books, [opening, closing], "department");
  const { recognized, unrecognized, expected, grantsBelowFloor } = positionAt(books, closing);
  const { tables } = rollForward(books.register, Math.max(opening + 1, FIRST_SERIAL), closing);
  const side = (sign: number): number => sumOver(journal, ({ cents }) => Math.max(sign * cents, 0));
  const check = (label: string, figure: number, against: number, slack = 0): ResultCell[] => [
    label,
    figure,
    against,
    Math.abs(figure - against) <= slack ? "OK" : "CHECK",
  ];
  const foots = (label: string, kind: keyof typeof tables): ResultCell[] => {
    const { units } = tables[kind].closing;
    return check(label, units - footingGap(tables[kind], kind), units, 1e-3);
  };
  const rows = [
    check(
      "Departments sum to the journal",
      sumOver(departments, ({ cents }) => cents[1]) / 100,
      sumOver(journal, ({ account, cents }) => (account === EXPENSE_ACCOUNT ? cents : 0)) / 100,
    ),
    check("Debits equal credits", side(1) / 100, side(-1) / 100),
    check(
      "Recognized plus unrecognized equals expected cost",
      (recognized + unrecognized) / 100,
      expected / 100,
      0.025,
    ),
    foots("Option roll-forward foots", "options"),
    foots("Nonvested roll-forward foots", "nonvested"),
    foots("Cash SAR roll-forward foots", "cash"),
    check("Grants below the vested floor", grantsBelowFloor, 0),
  ];
  const failed = rows.filter((row) => row[3] !== "OK").length;
  return [["Check", "Figure", "Against", "Result"], check("All checks", failed, 0), ...rows];
}

/** One grant's cost, line by line, from the register as it stands. */
export function trancheTable(
  { register }: Books,
  { closing, toCell }: Periods,
  id: string | undefined,
): ResultCell[][] {
  const entry = id === undefined ? register.entries[0] : register.entries.find(({ grant }) => grant.id === id);
  if (!entry) throw new InputError(`the setting grant is "${id}", but no grant has that ID.`);
  const award = awardAt(entry, register.policy, closing);
  const layerOf = new Map(award.layers.flatMap(({ claims }, index) => claims.map((claim) => [claim, index + 1])));
  const granted = entry.grant.grantDate <= closing;
  const lines = (granted ? costLines(award, closing) : []).map(
    ({ source, claim, valuePerUnit, expectedUnits, cost }) => {
      const { index, vestDate, units, estimate = "" } = claim.tranche;
      const dates = [vestDate, claim.start, claim.end, claim.spreadEnd].map(toCell);
      return [
        `Tranche ${index + 1}`,
        layerOf.get(claim)!,
        source,
        ...dates,
        units,
        estimate,
        expectedUnits,
        valuePerUnit,
        cost,
        claim.shareBefore,
      ];
    },
  );
  const amount = (label: string, cost: number): ResultCell[] => [label, ...Array<string>(10).fill(""), cost, ""];
  return [
    [
      "Line",
      "Layer",
      "Source",
      "Vest date",
      "Service start",
      "Service end",
      "Spread to",
      "Units",
      "Estimate",
      "Expected units",
      "Value per unit",
      "Cumulative cost",
      "Share before",
    ],
    ...lines,
    amount("Booked at once", sumOver(award.tranches, ({ fixedCost }) => fixedCost) + settlementAdjustment(award)),
    amount("Total", toCents(cumulativeCost(award, closing)) / 100),
  ];
}

function checkSize(rows: number, columns: number): void {
  if (rows <= MAX_ROWS && rows * columns <= MAX_CELLS) return;
  const [count, rowLimit, cellLimit] = [rows, MAX_ROWS, MAX_CELLS].map((size) => size.toLocaleString("en-US"));
  throw new InputError(
    `the result could have ${count} rows by ${columns} columns, and the limit is ${rowLimit} rows or ${cellLimit} ` +
      "cells. Use fewer periods or grants, or by=department.",
  );
}
