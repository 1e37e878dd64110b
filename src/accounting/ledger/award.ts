import type { Serial } from "../../dates/serial";
import { type Attribution, attributionOf, type Grant, isCashSettled, isFullValue, type Policy } from "../register";
import { exceeds, vestsOf } from "../vesting";
import { servicePosition, yearPosition } from "./time";

export interface Tranche {
  /** Its place in the schedule as granted, from 0. New vesting can split one tranche into several. */
  readonly index: number;
  readonly vestDate: Serial;
  vested: boolean;
  /** Granted, less those forfeited or cancelled before vesting. */
  units: number;
  /** Its part of the estimate in force. */
  estimate: number | undefined;
  /** The sum of the layers on it. */
  valuePerUnit: number;
  /** Cost that needs no more service: that of cancelled units, and value added after vesting. */
  fixedCost: number;
  /** What a regrant can give back to a leaver. */
  lostOnLeaving: number;
}

/** The service that earns one layer's value on one tranche. */
export interface Claim {
  readonly tranche: Tranche;
  /** The vest date that it was set against. */
  readonly due: Serial;
  readonly start: Serial;
  /** `due`, or the day the holder no longer has to stay. */
  readonly end: Serial;
  /** Where its cost is spread to: `end`, or on a straight line the end of the whole layer. */
  readonly spreadEnd: Serial;
  /** The share earned before `start`, under the vesting that a modification replaced. */
  readonly shareBefore: number;
  readonly startPosition: number;
  readonly spreadEndPosition: number;
  /** Only a forfeiture rate needs it. */
  readonly endYears: number;
}

/** An amount per unit, earned from one date on: the grant's own value, or a modification's or a regrant's. */
export interface Layer {
  readonly source: "grant" | "modify" | "regrant";
  readonly start: Serial;
  valuePerUnit: number;
  claims: readonly Claim[];
}

export type MovementKind =
  "granted" | "adjusted" | "vested" | "exercised" | "forfeited" | "expired" | "cancelled" | "repriced";

/** Units that came, went or vested. `units` is negative only for an adjustment down and a repricing's old strike. */
export interface Movement {
  readonly date: Serial;
  readonly kind: MovementKind;
  readonly units: number;
  readonly ofVested: boolean;
  readonly strike: number | undefined;
  /** The units' grant-date value, in all. */
  readonly value: number;
  /** The cost that stays booked for units that went. */
  readonly settledCost: number;
  readonly sharePrice: number | undefined;
}

/** One grant as its events have left it. */
export interface Award {
  readonly grant: Grant;
  readonly policy: Policy;
  readonly attribution: Attribution;
  /** By vest date, so the first `vestedCount` are the vested ones. */
  tranches: Tranche[];
  vestedCount: number;
  readonly layers: Layer[];
  strike: number | undefined;
  expiry: Serial;
  lapsed: boolean;
  /** From this date no service is required, because the holder may retire or has left. */
  serviceOver: Serial;
  leftOn: Serial | undefined;
  /** Vested and not yet exercised, expired or cancelled, and the cost of those. */
  available: number;
  availableCost: number;
  settledUnits: number;
  cashPaid: number;
  readonly movements: Movement[];
}

export function newAward(grant: Grant, policy: Policy): Award {
  const tranches = vestsOf(grant).map(({ date, units }, index) => newTranche(index, date, units));
  const award: Award = {
    grant,
    policy,
    attribution: attributionOf(grant, policy),
    tranches,
    vestedCount: 0,
    layers: [],
    strike: grant.strike,
    expiry: isFullValue(grant) ? Infinity : (grant.expiry ?? Infinity),
    lapsed: false,
    serviceOver: grant.retirementEligible ?? Infinity,
    leftOn: undefined,
    available: 0,
    availableCost: 0,
    settledUnits: 0,
    cashPaid: 0,
    movements: [],
  };
  addLayer(award, "grant", grant.grantDate, grant.fairValue, tranches);
  record(award, grant.grantDate, "granted", grant.quantity, grant.quantity * grant.fairValue);
  return award;
}

export function newTranche(index: number, vestDate: Serial, units: number): Tranche {
  return {
    index,
    vestDate,
    vested: false,
    units,
    estimate: undefined,
    valuePerUnit: 0,
    fixedCost: 0,
    lostOnLeaving: 0,
  };
}

/** The units that vest if nothing else happens. */
export function unitsToVest(tranche: Tranche): number {
  return tranche.estimate ?? tranche.units;
}

export function unvestedTranches(award: Award): Tranche[] {
  return award.tranches.slice(award.vestedCount);
}

export function sumOver<Item>(items: readonly Item[], amount: (item: Item) => number): number {
  let total = 0;
  for (const item of items) total += amount(item);
  return total;
}

export function outstandingUnits(tranches: readonly Tranche[]): number {
  return sumOver(tranches, ({ units }) => units);
}

export function addLayer(
  award: Award,
  source: Layer["source"],
  start: Serial,
  valuePerUnit: number,
  tranches: readonly Tranche[],
): void {
  for (const tranche of tranches) tranche.valuePerUnit += valuePerUnit;
  const dues = tranches.map((tranche) => ({ tranche, due: tranche.vestDate }));
  award.layers.push({ source, start, valuePerUnit, claims: claimsOf(award, start, dues) });
}

/** Sets each tranche's service period by the award's attribution method. `dues` is in date order. */
export function claimsOf(award: Award, from: Serial, dues: readonly Pick<Claim, "tranche" | "due">[]): Claim[] {
  const { attribution, policy } = award;
  const endOf = (due: Serial): Serial => Math.max(from, Math.min(due, award.serviceOver));
  let previousDue = from;
  return dues.map(({ tranche, due }, index) => {
    if (index > 0 && dues[index - 1].due < due) previousDue = dues[index - 1].due;
    const end = endOf(due);
    const start = attribution === "sequential" ? endOf(previousDue) : from;
    const spreadEnd = attribution === "straight-line" ? endOf(dues[dues.length - 1].due) : end;
    return {
      tranche,
      due,
      start,
      end,
      spreadEnd,
      shareBefore: 0,
      startPosition: servicePosition(start, policy),
      spreadEndPosition: servicePosition(spreadEnd, policy),
      endYears: policy.forfeitureRate > 0 ? yearPosition(end, policy) : 0,
    };
  });
}

/** Vests what is due by `date`, and lets the award lapse if its last day is `endedDay` or earlier. */
export function advance(award: Award, date: Serial, endedDay: Serial): void {
  const { tranches } = award;
  while (award.vestedCount < tranches.length && tranches[award.vestedCount].vestDate <= date) {
    const tranche = tranches[award.vestedCount++];
    tranche.vested = true;
    vest(award, tranche, tranche.vestDate, unitsToVest(tranche), unitsToVest(tranche) - tranche.units);
  }
  if (award.lapsed || award.expiry > endedDay) return;
  award.lapsed = true;
  settle(award, award.expiry, "expired", award.available);
}

/** Adds to the vested units. `adjustment` is how many of them are beyond what was outstanding. */
export function vest(award: Award, tranche: Tranche, date: Serial, units: number, adjustment: number): void {
  record(award, date, "adjusted", adjustment, adjustment * tranche.valuePerUnit);
  record(award, date, "vested", units, units * tranche.valuePerUnit);
  award.available += units;
  award.availableCost += units * tranche.valuePerUnit;
}

/** Takes vested units out of the award. */
export function settle(award: Award, date: Serial, kind: MovementKind, wanted: number, sharePrice?: number): void {
  const units = exceeds(award.available, wanted) ? wanted : award.available;
  if (units <= 0) return;
  const cost = (award.availableCost * units) / award.available;
  award.available -= units;
  award.availableCost -= cost;
  award.settledUnits += units;
  const { strike } = award;
  award.movements.push({ date, kind, units, ofVested: true, strike, value: cost, settledCost: cost, sharePrice });
}

/**
 * Takes the same share of every unvested tranche out of the award. A cancellation keeps their cost, and a
 * forfeiture only the cost whose service was complete. A cash-settled award keeps none: it costs what is paid.
 */
export function removeUnvested(award: Award, date: Serial, kind: "forfeited" | "cancelled", share: number): void {
  let keptCost = 0;
  for (const { claims, valuePerUnit } of isCashSettled(award.grant) ? [] : award.layers) {
    for (const { tranche, end } of claims) {
      if (tranche.vested || (kind === "forfeited" && end > date)) continue;
      const cost = share * unitsToVest(tranche) * valuePerUnit;
      tranche.fixedCost += cost;
      keptCost += cost;
    }
  }
  const tranches = unvestedTranches(award);
  const value = sumOver(tranches, ({ units, valuePerUnit }) => units * valuePerUnit);
  record(award, date, kind, share * outstandingUnits(tranches), share * value, keptCost);
  for (const tranche of tranches) {
    tranche.units *= 1 - share;
    if (tranche.estimate !== undefined) tranche.estimate *= 1 - share;
  }
}

/** Notes a movement of unvested units. */
export function record(award: Award, date: Serial, kind: MovementKind, units: number, value: number, cost = 0): void {
  if (units === 0 && cost === 0) return;
  const { strike } = award;
  award.movements.push({ date, kind, units, ofVested: false, strike, value, settledCost: cost, sharePrice: undefined });
}
