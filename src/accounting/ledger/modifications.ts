import { isoDate, type Serial } from "../../dates/serial";
import { isCashSettled, isFullValue, type LedgerEvent } from "../register";
import { exceeds, type Schedule, showUnits, unitsMismatch, vestsOf } from "../vesting";
import {
  addLayer,
  type Award,
  type Claim,
  claimsOf,
  type Layer,
  newTranche,
  outstandingUnits,
  record,
  sumOver,
  type Tranche,
  unitsToVest,
  unvestedTranches,
} from "./award";
import { servedUntil, shareServed } from "./cost";
import type { Notes } from "./notes";
import { servicePosition } from "./time";

export function remeasure(award: Award, { value = 0 }: Pick<LedgerEvent, "value">): void {
  for (const layer of award.layers) layer.valuePerUnit = value;
}

export function outcome(award: Award, event: LedgerEvent): void {
  const layer = award.layers.findLast(({ source }) => source !== "modify")!;
  const change = event.value! - layer.valuePerUnit;
  layer.valuePerUnit += change;
  for (const { tranche } of layer.claims) tranche.valuePerUnit += change;
  // The change on vested units falls on those still held and those gone, in proportion.
  const onVested = change * sumOver(layer.claims, ({ tranche }) => (tranche.vested ? unitsToVest(tranche) : 0));
  const onHeld = (onVested * award.available) / (award.available + award.settledUnits || 1);
  award.availableCost += onHeld;
  record(award, event.date, "adjusted", 0, 0, onVested - onHeld);
  reprice(award, event);
}

export function modify(award: Award, event: LedgerEvent, notes: Notes): void {
  const { date, quantity, value = 0 } = event;
  // A full-value award's vested units are shares already, which a modification does not reach.
  const vested = isFullValue(award.grant) ? 0 : award.available;
  const outstanding = vested + outstandingUnits(unvestedTranches(award));
  if (outstanding === 0) return notes.warn("has no effect, because no units are outstanding.");
  if (quantity && exceeds(outstanding, quantity)) {
    notes.refuse(
      `is for ${showUnits(quantity)} of ${showUnits(outstanding)} units, but a modification applies to the whole ` +
        "grant. Clear its Quantity, or split the grant in two.",
    );
  }
  if (value < 0) notes.warn("takes value away, which never lowers the cost: it counts as 0.");
  if (value === 0 && (event.newStrike ?? Infinity) < (award.strike ?? 0))
    notes.warn("lowers the strike but adds no Value.");
  const added = Math.max(value, 0);
  changeTerms(award, event, notes);
  if (isCashSettled(award.grant)) return remeasure(award, { value: award.layers[0].valuePerUnit + added });
  if (added === 0) return;

  const done = award.tranches.slice(0, award.vestedCount);
  const everVested = sumOver(done, unitsToVest) || 1;
  for (const tranche of done) tranche.fixedCost += (added * vested * unitsToVest(tranche)) / everVested;
  award.availableCost += added * vested;
  addLayer(award, "modify", date, added, unvestedTranches(award));
}

/** The units that were not going to vest are given up and granted again: unvested, lost on leaving, or unearned. */
export function regrant(award: Award, event: LedgerEvent, notes: Notes): void {
  const { date, quantity, value = 0 } = event;
  if (award.policy.standard === "ifrs2") {
    return notes.refuse("is not allowed under IFRS 2, which keeps the grant-date value. Use modify and estimate.");
  }
  const failing = award.tranches.filter((tranche) => !tranche.vested || unitsToVest(tranche) === 0);
  const unitsOf = ({ units, lostOnLeaving }: Tranche): number => units + lostOnLeaving;
  const units = sumOver(failing, unitsOf);
  if (award.lapsed || units === 0) return notes.refuse("finds no unvested units. Use modify for a vested award.");
  if (exceeds(quantity ?? 0, units)) {
    return notes.refuse(`is for ${showUnits(quantity!)} units, but only ${showUnits(units)} had not vested.`);
  }

  const given = unvestedTranches(award);
  const givenValue = sumOver(given, (tranche) => tranche.units * tranche.valuePerUnit);
  record(award, date, "forfeited", outstandingUnits(given), givenValue);
  const regranted = quantity || units;
  const fresh = failing.map((old) =>
    newTranche(old.index, Math.max(old.vestDate, date), (unitsOf(old) * regranted) / units),
  );
  for (const old of failing) Object.assign(old, { units: 0, lostOnLeaving: 0, estimate: undefined, vested: true });
  award.vestedCount = award.tranches.length;
  award.tranches = [...award.tranches, ...fresh];
  changeTerms(award, event, notes, false);
  addLayer(award, "regrant", date, value, unvestedTranches(award));
  if (isCashSettled(award.grant)) remeasure(award, event);
  record(award, date, "granted", regranted, regranted * value);
}

function changeTerms(award: Award, event: LedgerEvent, notes: Notes, countsUnvested = true): void {
  reprice(award, event, countsUnvested);
  if (event.newVesting) revest(award, event.date, event.newVesting, notes);
  if (event.newExpiry !== undefined && !isFullValue(award.grant)) award.expiry = event.newExpiry;
  const lastDate = Math.max(event.date, unvestedTranches(award).findLast(({ units }) => units > 0)?.vestDate ?? 0);
  if (award.expiry < lastDate) {
    notes.refuse(`has the award expire on ${isoDate(award.expiry)}, before ${isoDate(lastDate)}. Check New expiry.`);
  }
}

/** Moves the outstanding units from the old strike to the new, so that time-weighted proceeds follow. */
function reprice(award: Award, { date, newStrike }: LedgerEvent, countsUnvested = true): void {
  if (newStrike === undefined) return;
  const unvested = countsUnvested ? outstandingUnits(unvestedTranches(award)) : 0;
  const moved = { date, kind: "repriced", value: 0, settledCost: 0, sharePrice: undefined } as const;
  for (const [sign, strike] of [[-1, award.strike] as const, [1, newStrike] as const]) {
    award.movements.push(
      { ...moved, strike, units: sign * unvested, ofVested: false },
      { ...moved, strike, units: sign * award.available, ofVested: true },
    );
  }
  award.strike = newStrike;
}

/**
 * Puts the unvested units on a new schedule, first due to first due. Cost already set is earned by the earlier of
 * its old date and the new one: later vesting never delays or lowers it (718-20-35-3).
 */
function revest(award: Award, date: Serial, schedule: Schedule, notes: Notes): void {
  const old = unvestedTranches(award);
  const quantity = outstandingUnits(old);
  if (quantity === 0) return notes.warn("has New vesting, which has no effect because no units are unvested.");
  const mismatch = unitsMismatch(schedule, quantity);
  if (mismatch) return notes.refuse(`has New vesting that ${mismatch}`);
  const vests = vestsOf({ grantDate: date, quantity, schedule, allocation: award.grant.allocation });

  let next = 0;
  const pieces = new Map(old.map((tranche) => [tranche, [] as Tranche[]]));
  for (const [tranche, own] of pieces) {
    let left = tranche.units;
    do {
      while (next < vests.length - 1 && !exceeds(vests[next].units, 0)) next++;
      const units = next < vests.length - 1 && exceeds(left, vests[next].units) ? vests[next].units : left;
      const share = tranche.units > 0 ? units / tranche.units : 1;
      const estimate = tranche.estimate && tranche.estimate * share;
      own.push({ ...tranche, vestDate: vests[next].date, units, estimate, fixedCost: tranche.fixedCost * share });
      vests[next].units -= units;
      left -= units;
    } while (left > 0);
  }
  award.tranches = award.tranches.flatMap((tranche) => pieces.get(tranche) ?? tranche);
  for (const layer of award.layers) layer.claims = claimsAfter(award, layer, date, pieces);
}

/** What was earned by `date` stays, and the rest is spread over the service now left, with no catch-up. */
function claimsAfter(award: Award, layer: Layer, date: Serial, pieces: ReadonlyMap<Tranche, Tranche[]>): Claim[] {
  const dues = layer.claims
    .flatMap((old) =>
      (pieces.get(old.tranche) ?? [old.tranche]).map((tranche) => ({
        old,
        tranche,
        due: Math.min(old.due, tranche.vestDate),
      })),
    )
    .sort((first, second) => first.due - second.due);
  const served = servedUntil(award, date);
  return claimsOf(award, layer.start, dues).map((claim, index) => {
    const { old } = dues[index];
    if (claim.spreadEnd <= date || (claim.start === old.start && claim.spreadEnd === old.spreadEnd))
      return { ...claim, shareBefore: old.shareBefore };
    const start = Math.max(claim.start, date);
    return {
      ...claim,
      start,
      startPosition: servicePosition(start, award.policy),
      shareBefore: shareServed(old, served),
    };
  });
}
