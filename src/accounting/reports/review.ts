import { isoDate, type Serial } from "../../dates/serial";
import { toCents } from "../../numerics/rounding";
import { type Award, sumOver, unitsToVest } from "../ledger/award";
import { costLines, cumulativeCost, expectedCost, servedUntil, settlementAdjustment } from "../ledger/cost";
import { estimateDisagreement } from "../ledger/estimates";
import { awardAt } from "../ledger/replay";
import { type Entry, type Finding, isCashSettled } from "../register";
import { exceeds, showUnits } from "../vesting";
import { type Books, closedDates, totalsAt, withoutTax } from "./accounts";
import { isTaxed, PRICE_DAYS, priceOn, settledForTax } from "./tax";

/** The whole register at one date, as it now stands whatever was booked. Amounts are in cents. */
export interface Position {
  readonly recognized: number;
  /** Summed tranche by tranche, apart from the other two, so that the three can be tied out. */
  readonly unrecognized: number;
  readonly expected: number;
  readonly grantsBelowFloor: number;
}

export function positionAt({ register }: Books, date: Serial): Position {
  let [recognized, unrecognized, expected, grantsBelowFloor] = [0, 0, 0, 0];
  for (const entry of register.entries) {
    if (entry.grant.grantDate > date) continue;
    const award = awardAt(entry, register.policy, date);
    const cost = cumulativeCost(award, date);
    const lines = costLines(award, date);
    const toCome = sumOver(lines, (line) => line.expectedUnits * line.valuePerUnit - line.cost);
    const floor = sumOver(lines, ({ claim, valuePerUnit }) =>
      claim.tranche.vested ? unitsToVest(claim.tranche) * valuePerUnit : 0,
    );
    recognized += cost;
    unrecognized += toCome;
    expected += expectedCost(award, servedUntil(award, date + 1));
    if (toCents(cost) < toCents(floor + settlementAdjustment(award)) - 1) grantsBelowFloor++;
  }
  return {
    recognized: toCents(recognized),
    unrecognized: toCents(unrecognized),
    expected: toCents(expected),
    grantsBelowFloor,
  };
}

/** What history as it now stands would add to the cost booked by `date`, in cents. 0 if that date is not closed. */
export function catchUpAfter(books: Books, date: Serial): number {
  if (!closedDates(books).has(date)) return 0;
  const costOn = (source: Books): number => totalsAt(withoutTax(source), [date])[0].cost;
  return costOn({ ...books, booked: [] }) - costOn(books);
}

/** What a reviewer should know about the figures at the end of `date`. */
export function warningsAt(books: Books, date: Serial): Finding[] {
  const { entries, policy } = books.register;
  const findings = [...books.register.warnings];
  for (const entry of entries) {
    const { grant, events } = entry;
    if (grant.grantDate > date || (events.length === 0 && books.tax.rate === 0 && !isCashSettled(grant))) continue;
    const award = awardAt(entry, policy, date);
    for (const reason of [estimateDisagreement(award, date), cashDoubt(award, events, date), taxDoubt(award, books)]) {
      if (reason) findings.push({ table: "grants", row: grant.row, reason });
    }
  }
  const known = new Set(entries.map(({ grant }) => grant.id));
  for (const { grantId, row } of books.booked) {
    if (known.has(grantId)) continue;
    known.add(grantId);
    const reason = `${grantId} was booked but is not in grants, so its cost is reversed in the first open period.`;
    findings.push({ table: "booked", row, reason });
  }
  if (policy.standard === "ifrs2" && books.tax.rate > 0 && priceOn(books.tax.prices, date) === undefined) {
    const reason = `there is no price for ${isoDate(date)}, so deferred tax rests on an older one.`;
    findings.push({ table: "prices", row: 1, reason });
  }
  return findings;
}

function cashDoubt(award: Award, events: Entry["events"], date: Serial): string | undefined {
  const { grant, lapsed, expiry, movements, available, tranches } = award;
  if (!isCashSettled(grant)) return undefined;
  if (lapsed) {
    const unpaid = movements.some((movement) => movement.kind === "expired" && movement.date === expiry);
    const recorded = events.some(({ kind }) => kind === "expire");
    return unpaid && !recorded
      ? `${grant.id} lapsed unpaid on ${isoDate(expiry)}, so its cost is reversed.`
      : undefined;
  }
  const isHeld = available > 0 || tranches.some(({ vested, units }) => !vested && units > 0);
  const measured =
    events.findLast((event) => event.kind === "remeasure" && event.date <= date)?.date ?? grant.grantDate;
  if (!isHeld || date - measured <= PRICE_DAYS) return undefined;
  return `${grant.id} is cash-settled and was last measured on ${isoDate(measured)}. Add a remeasure for ${isoDate(date)}.`;
}

function taxDoubt(award: Award, { tax }: Books): string | undefined {
  if (!isTaxed(award, tax) || isCashSettled(award.grant)) return undefined;
  const { unpricedUnits } = settledForTax(award, tax);
  if (!exceeds(unpricedUnits, 0)) return undefined;
  return (
    `${award.grant.id} delivered ${showUnits(unpricedUnits)} units with no share price or strike to find the tax ` +
    "deduction from, so they stay in the deferred tax asset. Add the price on each vest or exercise date."
  );
}
