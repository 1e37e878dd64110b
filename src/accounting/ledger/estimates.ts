import type { Serial } from "../../dates/serial";
import type { LedgerEvent } from "../register";
import { exceeds, showUnits } from "../vesting";
import { type Award, outstandingUnits, sumOver, type Tranche, unitsToVest, unvestedTranches, vest } from "./award";
import type { Notes } from "./notes";

/** A performance award can pay above its target, but a larger multiple than this is a typing slip. */
const MAX_PAYOUT = 5;

export function estimate(award: Award, { date, quantity = 0 }: LedgerEvent, notes: Notes): void {
  const { condition, quantity: granted } = award.grant;
  if (condition === "performance") return estimateOutcome(award, date, quantity, notes);
  if (condition === "market" && (quantity === 0 || award.policy.forfeitures === "actual")) {
    return notes.refuse("is not allowed: a missed market condition reverses nothing. Record leavers as they go.");
  }
  if (award.policy.forfeitures === "actual") {
    return notes.refuse(
      "is for a service award, but forfeitures are booked as they occur. Record the leavers, add the setting " +
        "forfeitures=estimated, or set the grant's Condition to performance.",
    );
  }
  if (exceeds(quantity, granted)) {
    return notes.refuse(`expects ${showUnits(quantity)} units to vest, but only ${showUnits(granted)} were granted.`);
  }
  const open = stillToEarn(award, date);
  const earned = earnedOutside(award, open);
  if (outstandingUnits(open) === 0) {
    if (differ(quantity, earned)) notes.warn(`has no effect: service is over, with ${showUnits(earned)} units earned.`);
    return;
  }
  if (exceeds(earned, quantity)) {
    return notes.refuse(
      `expects ${showUnits(quantity)} units to vest, but ${showUnits(earned)} already have. Include the vested units.`,
    );
  }
  const left = outstandingUnits(award.tranches);
  if (exceeds(quantity, left)) notes.warn(`is cut to the ${showUnits(left)} units that the recorded leavers left.`);
  spread(open, Math.min(quantity, left) - earned);
}

/**
 * Runs a forfeiture. Where forfeitures are estimated, the estimate already allows for it and stays, unless fewer
 * units are now left than it expects. Otherwise it falls with the units.
 */
export function keepEstimateThrough(award: Award, date: Serial, notes: Notes, forfeiture: () => void): void {
  const open = stillToEarn(award, date);
  const stays = award.policy.forfeitures === "estimated" && award.serviceOver > date;
  if (!stays || open.every(({ estimate }) => estimate === undefined)) return forfeiture();
  const earned = earnedOutside(award, open);
  const expected = earned + sumOver(open, unitsToVest);
  const payout = Math.max(1, expected / outstandingUnits(award.tranches));
  forfeiture();
  const left = payout * outstandingUnits(award.tranches);
  if (exceeds(expected, left)) notes.warn(`cuts the estimate of ${showUnits(expected)} units to ${showUnits(left)}.`);
  spread(open, Math.min(expected, left) - earned);
}

/** Where service is complete by the end of `date`, how an estimate and the recorded leavers disagree on what vested. */
export function estimateDisagreement(award: Award, date: Serial): string | undefined {
  if (award.grant.condition === "performance") return undefined;
  const complete = award.tranches.filter(({ vestDate }) => Math.min(vestDate, award.serviceOver) <= date + 1);
  const [taken, recorded] = [sumOver(complete, unitsToVest), outstandingUnits(complete)];
  if (Math.abs(taken - recorded) < 0.5) return undefined;
  return (
    `${award.grant.id} is taken to have vested its estimate of ${showUnits(taken)} units, but the recorded leavers ` +
    `leave ${showUnits(recorded)}. Record the missing forfeitures, or correct the estimate.`
  );
}

/** The last estimate of a performance award is what is earned, even when it is certified after the vest date. */
function estimateOutcome(award: Award, date: Serial, quantity: number, notes: Notes): void {
  const granted = award.grant.quantity;
  if (exceeds(quantity, MAX_PAYOUT * granted)) {
    return notes.refuse(`is ${showUnits(quantity)} units, over ${MAX_PAYOUT} times the ${showUnits(granted)} granted.`);
  }
  const open = unvestedTranches(award);
  const vested = earnedOutside(award, open);
  const running = outstandingUnits(open) > 0;
  if (exceeds(quantity, granted)) notes.warn(`is above the ${showUnits(granted)} units granted.`);
  if (running && !exceeds(vested, quantity)) return spread(open, quantity - vested);

  const done = award.tranches.slice(0, award.vestedCount);
  const lost = award.tranches.some(({ lostOnLeaving }) => lostOnLeaving > 0);
  if (outstandingUnits(done) === 0 || award.lapsed || (lost && exceeds(quantity, vested))) {
    if (differ(quantity, vested)) notes.warn("has no effect, because the units it is about are gone.");
    return;
  }
  if (exceeds(award.settledUnits, quantity)) {
    return notes.refuse(`is ${showUnits(quantity)} units, but ${showUnits(award.settledUnits)} are already settled.`);
  }
  if (running) notes.warn(`takes back some of the ${showUnits(vested)} units that had reached their vest date.`);
  const before = done.map(unitsToVest);
  spread(open, 0);
  spread(done, quantity);
  done.forEach((tranche, index) => {
    const change = unitsToVest(tranche) - before[index];
    vest(award, tranche, date, change, change);
  });
}

function stillToEarn(award: Award, date: Serial): Tranche[] {
  return award.serviceOver <= date ? [] : unvestedTranches(award);
}

/** The units of all tranches before `open`, which are the award's last ones. */
function earnedOutside(award: Award, open: readonly Tranche[]): number {
  return sumOver(award.tranches.slice(0, award.tranches.length - open.length), unitsToVest);
}

function spread(tranches: readonly Tranche[], units: number): void {
  const outstanding = outstandingUnits(tranches) || 1;
  for (const tranche of tranches) tranche.estimate = (Math.max(units, 0) * tranche.units) / outstanding;
}

function differ(units: number, other: number): boolean {
  return exceeds(units, other) || exceeds(other, units);
}
