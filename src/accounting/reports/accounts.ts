import type { Serial } from "../../dates/serial";
import { toCents } from "../../numerics/rounding";
import { checkWork } from "../check-register";
import type { Award } from "../ledger/award";
import { cumulativeCost } from "../ledger/cost";
import { awardTimeline } from "../ledger/replay";
import { type Entry, isCashSettled, type Register } from "../register";
import { type TaxBasis, type TaxPosition, taxPosition } from "./tax";

/** A grant's cumulative amounts. */
export interface Amounts extends TaxPosition {
  readonly cost: number;
  /** For cash-settled awards: what is owed, and what has been paid. Together they are the cost. */
  readonly liability: number;
  readonly cashPaid: number;
}

export const NO_AMOUNTS: Amounts = {
  cost: 0,
  liability: 0,
  cashPaid: 0,
  deferredTaxAsset: 0,
  deferredTaxInEquity: 0,
  currentTaxBenefit: 0,
  currentTaxInEquity: 0,
  windfall: 0,
};
export const AMOUNT_NAMES = Object.keys(NO_AMOUNTS) as (keyof Amounts)[];

/** What cost is grouped by. */
export interface Labels {
  readonly holder?: string;
  readonly department?: string;
  readonly type?: string;
}

/** A grant as booked for a closed period. What it leaves out is taken from the register as it now stands. */
export interface Booked extends Partial<Amounts>, Labels {
  readonly row: number;
  readonly grantId: string;
  readonly periodEnd: Serial;
  readonly cost: number;
}

export interface Books {
  readonly register: Register;
  readonly booked: readonly Booked[];
  readonly tax: TaxBasis;
}

/** In whole cents, so that totals and differences are exact. */
export interface Balance extends Amounts {
  readonly labels: Labels;
}

/** One grant's balances at a series of dates. */
export interface Account {
  readonly id: string;
  /** Left out for a grant that was booked and has since been taken out of the register. */
  readonly entry?: Entry;
  readonly balances: readonly Balance[];
}

export function withoutTax(books: Books): Books {
  return { ...books, tax: { rate: 0, prices: [] } };
}

export function closedDates({ booked }: Books): Set<Serial> {
  return new Set(booked.map(({ periodEnd }) => periodEnd));
}

/**
 * Each grant's balances at the rising `dates`, one grant at a time. A date in `booked` is closed for every grant:
 * one with no row there stands as last booked, which for a grant added since is nothing.
 */
export function* accountsAt(books: Books, dates: readonly Serial[]): Generator<Account> {
  const { entries, policy } = books.register;
  checkWork(entries, dates.length);
  const closed = closedDates(books);
  const bookedById = new Map<string, Booked[]>();
  for (const booked of books.booked.toSorted((first, second) => first.periodEnd - second.periodEnd)) {
    if (!bookedById.get(booked.grantId)?.push(booked)) bookedById.set(booked.grantId, [booked]);
  }
  const lastBooked = (id: string, date: Serial): Booked | undefined =>
    bookedById.get(id)?.findLast(({ periodEnd }) => periodEnd <= date);

  for (const entry of entries) {
    const { grant } = entry;
    const awardOn = awardTimeline(entry, policy);
    const balances = dates.map((date) => {
      if (date < grant.grantDate && !closed.has(date)) return inCents(NO_AMOUNTS, grant);
      const live = (cost?: number): Amounts => amountsOf(awardOn(date), date, books.tax, cost);
      if (!closed.has(date)) return inCents(live(), grant);
      const booked = lastBooked(grant.id, date);
      if (!booked) return inCents(NO_AMOUNTS, grant);
      const isWhole = AMOUNT_NAMES.every((name) => booked[name] !== undefined);
      return asBooked(booked, isWhole ? NO_AMOUNTS : live(booked.cost), grant);
    });
    bookedById.delete(grant.id);
    yield { id: grant.id, entry, balances };
  }
  for (const [id, rows] of bookedById) {
    const balances = dates.map((date) => {
      const booked = lastBooked(id, date);
      return booked && closed.has(date) ? asBooked(booked, NO_AMOUNTS, {}) : inCents(NO_AMOUNTS, booked ?? rows[0]);
    });
    yield { id, balances };
  }
}

/** The sum of all grants at each date. */
export function totalsAt(books: Books, dates: readonly Serial[]): Amounts[] {
  const totals = dates.map(() => ({ ...NO_AMOUNTS }));
  for (const { balances } of accountsAt(books, dates)) {
    balances.forEach((balance, index) => addTo(totals[index], balance));
  }
  return totals;
}

export function addTo(total: Record<keyof Amounts, number>, amounts: Amounts, sign = 1): void {
  for (const name of AMOUNT_NAMES) total[name] += sign * amounts[name];
}

function amountsOf(award: Award, date: Serial, tax: TaxBasis, cost = cumulativeCost(award, date)): Amounts {
  const position = taxPosition(award, date, cost, tax);
  return {
    cost,
    liability: isCashSettled(award.grant) ? (toCents(cost) - toCents(award.cashPaid)) / 100 : 0,
    cashPaid: award.cashPaid,
    deferredTaxAsset: position.deferredTaxAsset,
    deferredTaxInEquity: position.deferredTaxInEquity,
    currentTaxBenefit: position.currentTaxBenefit,
    currentTaxInEquity: position.currentTaxInEquity,
    windfall: position.windfall,
  };
}

function asBooked(booked: Booked, otherwise: Amounts, labels: Labels): Balance {
  const amounts = { ...otherwise };
  for (const name of AMOUNT_NAMES) amounts[name] = booked[name] ?? otherwise[name];
  const { holder = labels.holder, department = labels.department, type = labels.type } = booked;
  return inCents(amounts, { holder, department, type });
}

// Spelled out, because a large register makes millions of these.
function inCents(amounts: Amounts, labels: Labels): Balance {
  return {
    labels,
    cost: toCents(amounts.cost),
    liability: toCents(amounts.liability),
    cashPaid: toCents(amounts.cashPaid),
    deferredTaxAsset: toCents(amounts.deferredTaxAsset),
    deferredTaxInEquity: toCents(amounts.deferredTaxInEquity),
    currentTaxBenefit: toCents(amounts.currentTaxBenefit),
    currentTaxInEquity: toCents(amounts.currentTaxInEquity),
    windfall: toCents(amounts.windfall),
  };
}
