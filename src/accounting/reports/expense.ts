import { addMonths, endOfMonth, type Serial } from "../../dates/serial";
import { toCents } from "../../numerics/rounding";
import { costLines, cumulativeCost } from "../ledger/cost";
import { awardTimeline } from "../ledger/replay";
import { type Entry, nameKey, type Policy } from "../register";
import { lastVestDate } from "../vesting";
import { type Account, accountsAt, type Books, type Labels, withoutTax } from "./accounts";

export const GROUPINGS = ["grant", "tranche", "holder", "department", "type"] as const;
export type Grouping = (typeof GROUPINGS)[number];

const DAYS_PER_MONTH = 30.4375;

export interface ExpenseRow {
  readonly label: string;
  /** One for each period. The first holds all cost to its end. */
  readonly cents: number[];
}

/** Each period's expense: the change in cumulative cost, rounded grant by grant. Rows keep the register's order. */
export function expenseBy(books: Books, periodEnds: readonly Serial[], by: Grouping): ExpenseRow[] {
  const rows: ExpenseRow[] = [];
  const groups = new Map<string, ExpenseRow>();
  const groupOf = (label: string): ExpenseRow => {
    const key = nameKey(label);
    if (!groups.has(key)) groups.set(key, { label, cents: periodEnds.map(() => 0) });
    return groups.get(key)!;
  };
  for (const account of accountsAt(withoutTax(books), periodEnds)) {
    const cents = changes(account.balances.map(({ cost }) => cost));
    if (by === "grant") rows.push({ label: account.id, cents });
    else if (by === "tranche") rows.push(...trancheRows(account, books.register.policy, periodEnds));
    else {
      // A closed period keeps the department it was booked to, so the group can change along the row.
      let [labels, group]: [Labels?, ExpenseRow?] = [];
      account.balances.forEach((balance, period) => {
        if (balance.labels !== labels) [labels, group] = [balance.labels, groupOf(labelOf(balance.labels, by))];
        group!.cents[period] += cents[period];
      });
    }
  }
  return groups.size > 0 ? [...groups.values()] : rows;
}

export function labelOf(labels: Labels, by: keyof Labels): string {
  return labels[by] || `No ${by}`;
}

export function lastVestOf(entries: readonly Entry[]): Serial {
  let last = 0;
  for (const { grant, events } of entries) {
    last = Math.max(last, lastVestDate(grant));
    for (const { date, newVesting: schedule } of events) {
      if (schedule) last = Math.max(last, lastVestDate({ grantDate: date, quantity: 0, schedule }));
    }
  }
  return last;
}

/** The period ends up to the first on or after `date`, continued at their last spacing if they stop short. */
export function periodEndsThrough(periodEnds: readonly Serial[], date: Serial): Serial[] {
  const reaching = periodEnds.findIndex((end) => end >= date);
  if (reaching >= 0) return periodEnds.slice(0, reaching + 1);
  const last = periodEnds.at(-1)!;
  const before = periodEnds.at(-2) ?? (last === endOfMonth(last) ? endOfMonth(last, -12) : addMonths(last, -12));
  const months = Math.round((last - before) / DAYS_PER_MONTH);
  const step = (count: number): Serial => {
    if (last === endOfMonth(last) && before === endOfMonth(before)) return endOfMonth(last, count * months);
    return addMonths(before, months) === last ? addMonths(last, count * months) : last + count * (last - before);
  };
  const ends = [...periodEnds];
  for (let count = 1; ends.at(-1)! < date; count++) ends.push(step(count));
  return ends;
}

function changes(cumulative: readonly number[]): number[] {
  return cumulative.map((cents, period) => cents - (period > 0 ? cumulative[period - 1] : 0));
}

/** A grant's tranches, rounded so that they add up to it. Cost is booked by grant, so any gap has its own row. */
function trancheRows({ id, entry, balances }: Account, policy: Policy, periodEnds: readonly Serial[]): ExpenseRow[] {
  const cumulative: number[][] = [];
  const rest = balances.map(({ cost }) => cost);
  const awardOn = entry && awardTimeline(entry, policy);
  periodEnds.forEach((date, period) => {
    if (!awardOn) return;
    const award = awardOn(date);
    const costs: number[] = [];
    for (const { index, fixedCost } of award.tranches) costs[index] = (costs[index] ?? 0) + fixedCost;
    for (const { claim, cost } of costLines(award, date)) costs[claim.tranche.index] += cost;
    const whole = toCents(cumulativeCost(award, date));
    let [costSoFar, centsSoFar] = [0, 0];
    costs.forEach((cost, index) => {
      costSoFar += cost;
      const isLast = index === costs.length - 1;
      const cents = isLast && Math.abs(whole - toCents(costSoFar)) <= 1 ? whole : toCents(costSoFar);
      (cumulative[index] ??= [])[period] = cents - centsSoFar;
      centsSoFar = cents;
    });
    rest[period] -= centsSoFar;
  });
  const rows = cumulative.map((cents, index) => ({ label: `${id} tranche ${index + 1}`, cents: changes(cents) }));
  return rest.some((cents) => cents !== 0) ? [...rows, { label: `${id} adjustments`, cents: changes(rest) }] : rows;
}
