import { isoDate } from "../../dates/serial";
import { isCashSettled, type LedgerEvent } from "../register";
import { exceeds, showUnits } from "../vesting";
import { type Award, outstandingUnits, removeUnvested, settle, unvestedTranches } from "./award";
import { keepEstimateThrough } from "./estimates";
import type { Notes } from "./notes";

export function leave(award: Award, { date }: LedgerEvent): void {
  award.leftOn ??= date;
  if (award.serviceOver <= date) return;
  noteLoss(award);
  removeUnvested(award, date, "forfeited", 1);
  award.serviceOver = date;
}

export function forfeit(award: Award, { date, quantity = 0 }: LedgerEvent, notes: Notes): void {
  const unvested = outstandingUnits(unvestedTranches(award));
  if (exceeds(quantity, unvested)) {
    const hint = award.leftOn ? "The holder's leaving already forfeited the rest." : "Vested units expire instead.";
    notes.refuse(`forfeits ${showUnits(quantity)} units, but only ${showUnits(unvested)} are unvested. ${hint}`);
  }
  if (unvested === 0) return;
  if (award.serviceOver <= date && !isCashSettled(award.grant)) {
    notes.warn("reverses no cost, because the holder had no more service to give.");
  }
  const share = shareOf(quantity, unvested);
  if (share === 1 && award.serviceOver > date) noteLoss(award);
  keepEstimateThrough(award, date, notes, () => removeUnvested(award, date, "forfeited", share));
}

export function exercise(award: Award, { date, quantity = 0, value }: LedgerEvent, notes: Notes): void {
  if (award.lapsed) return notes.refuse(`comes after the award expired on ${isoDate(award.expiry)}.`);
  checkVested(award, quantity, notes);
  const sharePrice = value || undefined;
  if (isCashSettled(award.grant)) {
    if (sharePrice === undefined || award.strike === undefined) {
      return notes.refuse("needs the share price in Value and the grant's Strike, to find the cash paid.");
    }
    award.cashPaid += Math.min(quantity, award.available) * Math.max(sharePrice - award.strike, 0);
  }
  if (sharePrice !== undefined && sharePrice < (award.strike ?? 0)) notes.warn("has a share price below the strike.");
  settle(award, date, "exercised", quantity, sharePrice);
}

export function expire(award: Award, { date, quantity }: LedgerEvent, notes: Notes): void {
  // An expiry is often recorded a day or two after the award has lapsed by itself.
  if (award.lapsed && !exceeds(quantity ?? 0, award.settledUnits)) return;
  if (quantity) checkVested(award, quantity, notes);
  if (!quantity && award.available === 0) notes.warn("has no effect, because no vested units are left.");
  settle(award, date, "expired", quantity || award.available);
}

/** Without a Quantity the whole award goes. With one, unvested units go first. */
export function cancel(award: Award, { date, quantity, value }: LedgerEvent, notes: Notes): void {
  const tranches = unvestedTranches(award);
  const unvested = outstandingUnits(tranches);
  const outstanding = unvested + award.available;
  if (exceeds(quantity ?? 0, outstanding)) {
    notes.refuse(`cancels ${showUnits(quantity!)} units, but only ${showUnits(outstanding)} are outstanding.`);
  }
  const units = Math.min(quantity || outstanding, outstanding);
  if (isCashSettled(award.grant)) {
    award.cashPaid += units * (value ?? 0);
    if (!value) notes.warn("has no Value, so no cash is paid and the cost of those units is reversed.");
  } else if (value)
    notes.warn("has a Value, which is not used: a payment on cancelling an equity award is not booked.");

  if (unvested > 0) {
    // IFRS 2 has no exception for an improbable award, so its cost is booked as granted.
    const lifted = award.policy.standard === "ifrs2" && tranches.every(({ estimate }) => estimate === 0);
    if (lifted) for (const tranche of tranches) tranche.estimate = undefined;
    removeUnvested(award, date, "cancelled", shareOf(units, unvested));
    if (lifted) for (const tranche of tranches) tranche.estimate = 0;
  }
  if (exceeds(units, unvested)) settle(award, date, "cancelled", units - unvested);
}

/** Adds to what a regrant can give back. */
function noteLoss(award: Award): void {
  for (const tranche of unvestedTranches(award)) tranche.lostOnLeaving += tranche.units;
}

function shareOf(units: number, total: number): number {
  return exceeds(total, units) ? units / total : 1;
}

function checkVested(award: Award, quantity: number, notes: Notes): void {
  if (!exceeds(quantity, award.available)) return;
  const next = unvestedTranches(award).find(({ units }) => units > 0);
  const estimated = award.tranches.some(({ vested, estimate }) => vested && estimate !== undefined);
  notes.refuse(
    `is for ${showUnits(quantity)} units, but only ${showUnits(award.available)} are vested and outstanding.` +
      (estimated ? " The estimate in force is taken as what vested." : "") +
      (next ? ` The next vest date is ${isoDate(next.vestDate)}.` : ""),
  );
}
