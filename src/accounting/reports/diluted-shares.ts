import type { Serial } from "../../dates/serial";
import {
  type Award,
  type Claim,
  type Movement,
  newAward,
  outstandingUnits,
  sumOver,
  unitsToVest,
  unvestedTranches,
} from "../ledger/award";
import { servedUntil, unrecognizedCost } from "../ledger/cost";
import { awardAt } from "../ledger/replay";
import { type Entry, type Grant, isCashSettled, isFullValue, type Policy, type Register } from "../register";
import { exceeds } from "../vesting";

export type DilutionStatus = "dilutive" | "antidilutive" | "condition not met" | "cash-settled" | "not outstanding";

export interface DilutionPeriod {
  /** The first and the last day. */
  readonly from: Serial;
  readonly to: Serial;
  readonly averagePrice: number;
  /** With a loss, every award is antidilutive. */
  readonly loss: boolean;
}

export interface DilutionLine {
  readonly grant: Grant;
  readonly status: DilutionStatus;
  readonly weightedUnits: number;
  /** NaN for an option with no strike. */
  readonly exerciseProceeds: number;
  readonly averageUnrecognized: number;
  readonly incrementalShares: number;
  /** Whether the condition was taken from the latest estimate, or from the lack of one. */
  readonly conditionAssumed: boolean;
}

/** The treasury stock method (260-10-45-29), grant by grant, on actual awards rather than those expected to vest. */
export function dilutedShares({ entries, policy }: Register, period: DilutionPeriod): DilutionLine[] {
  return entries.map((entry) => dilutionOf(entry, policy, period));
}

function dilutionOf(entry: Entry, policy: Policy, { from, to, averagePrice, loss }: DilutionPeriod): DilutionLine {
  const { grant } = entry;
  const nothing = { weightedUnits: 0, exerciseProceeds: 0, averageUnrecognized: 0, incrementalShares: 0 };
  const excluded = (status: DilutionStatus): DilutionLine => ({ grant, status, ...nothing, conditionAssumed: false });
  if (isCashSettled(grant)) return excluded("cash-settled");
  if (grant.grantDate > to) return excluded("not outstanding");

  const award = awardAt(entry, policy, to);
  const met = conditionMet(award);
  const { units, actualUnits, proceeds, lastDay } = timeWeighted(award, from, to, met);
  if (!exceeds(actualUnits, 0)) return excluded("not outstanding");
  const conditionAssumed = grant.condition !== "service" && grant.conditionMet === undefined && isRunning(award);
  if (!exceeds(units, 0)) return { ...excluded("condition not met"), weightedUnits: actualUnits, conditionAssumed };

  // The mean of the opening and closing amounts, for the part of the period that the grant was outstanding.
  const firstDay = Math.max(from, grant.grantDate);
  const opening = firstDay > grant.grantDate ? awardAt(entry, policy, from - 1, to) : newAward(grant, policy);
  const closing = lastDay === to ? award : awardAt(entry, policy, lastDay, to);
  const mean = (unrecognizedOnActual(opening, firstDay) + unrecognizedOnActual(closing, lastDay + 1)) / 2;
  const averageUnrecognized = (met * mean * Math.max(lastDay + 1 - firstDay, 0)) / (to + 1 - from);
  const shares = units - (proceeds + averageUnrecognized) / averagePrice;
  const dilutive = !loss && shares > 0;
  return {
    grant,
    status: dilutive ? "dilutive" : "antidilutive",
    weightedUnits: units,
    exerciseProceeds: proceeds,
    averageUnrecognized,
    incrementalShares: dilutive ? shares : 0,
    conditionAssumed,
  };
}

/**
 * Walks the award's movements, weighting each day's closing units. `met` scales the unvested ones. A full-value
 * award's vested units are in basic shares already, and those of a missed market award are never issued.
 */
function timeWeighted({ grant, movements }: Award, from: Serial, to: Serial, met: number) {
  const vestedWeight = isFullValue(grant) ? 0 : 1;
  const vestedMet = grant.condition === "market" && grant.conditionMet === 0 ? 0 : vestedWeight;
  let [units, actualUnits, proceeds, held, lastDay] = [0, 0, 0, 0, to];
  for (const movement of movements) {
    const [unvested, vested] = effectOf(movement);
    const timeShare = (to + 1 - Math.max(movement.date, from)) / (to + 1 - from);
    const actual = unvested + vested * vestedWeight;
    const counted = (unvested * met + vested * vestedMet) * timeShare;
    units += counted;
    actualUnits += actual * timeShare;
    if (!isFullValue(grant)) proceeds += counted * (movement.strike ?? NaN);
    held += actual;
    if (actual !== 0) lastDay = exceeds(held, 0) ? to : movement.date - 1;
  }
  return { units, actualUnits, proceeds, lastDay };
}

/** The changes in unvested and in vested units. */
function effectOf({ kind, units, ofVested }: Movement): [unvested: number, vested: number] {
  if (kind === "vested") return [-units, units];
  const change = kind === "granted" || kind === "adjusted" || kind === "repriced" ? units : -units;
  return ofVested ? [0, change] : [change, 0];
}

function isRunning(award: Award): boolean {
  return outstandingUnits(unvestedTranches(award)) > 0;
}

/** The share of the unvested units that counts. Without the user's word, a performance award follows its estimate. */
function conditionMet(award: Award): number {
  const { condition, conditionMet: stated } = award.grant;
  if (condition === "service") return 1;
  if (stated !== undefined) return stated;
  const running = isRunning(award);
  const tranches = running ? unvestedTranches(award) : award.tranches;
  if (running && (condition === "market" || tranches.every(({ estimate }) => estimate === undefined))) return 0;
  return sumOver(tranches, unitsToVest) / (outstandingUnits(tranches) || 1);
}

function unrecognizedOnActual(award: Award, until: Serial): number {
  return unrecognizedCost(award, servedUntil(award, until), ({ tranche }: Claim) => tranche.units);
}
