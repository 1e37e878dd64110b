import type { Serial } from "../../dates/serial";
import { type Award, type Movement, type MovementKind, sumOver, unvestedTranches } from "../ledger/award";
import { expectedUnits, servedUntil, serviceEnd, unrecognizedCost } from "../ledger/cost";
import { awardAt } from "../ledger/replay";
import { yearsBetween } from "../ledger/time";
import { type Grant, type GrantAssumptions, isCashSettled, isFullValue, type Register } from "../register";

/** Units, and sums over them. A sum is NaN when a grant lacks the figure, so that no average is shown for it. */
export interface Tally {
  units: number;
  strike: number;
  value: number;
  years: number;
  intrinsic: number;
}

type Flow = Exclude<MovementKind, "repriced">;
export type Line = Flow | "opening" | "closing" | "exercisable" | "expected";
export type AwardClass = (typeof CLASSES)[number];

export interface RollForward {
  /** Flows are positive, whichever way they go; only an adjustment or a correction has a sign. */
  readonly tables: Record<AwardClass, Record<Line, Tally>>;
  readonly unrecognized: Record<AwardClass, { cost: number; costYears: number }>;
  /** Sums over the units of the equity-settled options granted. */
  readonly assumptions: Record<keyof GrantAssumptions | "units", number>;
}

const LINES = [
  "opening",
  "granted",
  "adjusted",
  "vested",
  "exercised",
  "forfeited",
  "expired",
  "cancelled",
  "closing",
  "exercisable",
  "expected",
] as const;
export const CLASSES = ["options", "nonvested", "cash"] as const;
const ASSUMPTIONS = ["expectedTermYears", "volatility", "rate", "dividendYield"] as const;

/** The disclosures of 718-10-50-2 from the start of `from` to the end of `to`, with the share price on `to`. */
export function rollForward({ entries, policy }: Register, from: Serial, to: Serial, price = NaN): RollForward {
  const tables = each(CLASSES, () => each(LINES, () => ({ units: 0, strike: 0, value: 0, years: 0, intrinsic: 0 })));
  const unrecognized = each(CLASSES, () => ({ cost: 0, costYears: 0 }));
  const assumptions = { units: 0, ...each(ASSUMPTIONS, () => 0) };

  for (const entry of entries) {
    const { grant } = entry;
    if (grant.grantDate > to) continue;
    const kind = classOf(grant);
    const table = tables[kind];
    const closing = awardAt(entry, policy, to);
    const opening = grant.grantDate < from ? awardAt(entry, policy, from - 1) : undefined;
    if (opening) addHolding(table.opening, opening, outstanding(opening), from - 1, NaN);
    addHolding(table.closing, closing, outstanding(closing), to, price);
    addHolding(table.exercisable, closing, { units: closing.available, value: closing.availableCost }, to, price);
    addHolding(table.expected, closing, expectedToVest(closing, to), to, price);

    // An event entered late moves this period by the whole difference that it makes to the earlier ones.
    const restated = entry.events.some(({ date, entered = date }) => date < from && entered >= from && entered <= to);
    for (const movement of closing.movements) if (restated || movement.date >= from) addFlow(table, grant, movement, 1);
    if (restated) for (const movement of opening!.movements) addFlow(table, grant, movement, -1);

    const cost = unrecognizedCost(closing, servedUntil(closing, to + 1));
    unrecognized[kind].cost += cost;
    unrecognized[kind].costYears += cost * Math.max(yearsBetween(to + 1, serviceEnd(closing), policy), 0);
    if (kind === "options" && !opening) {
      // A yield of 0 with no volatility beside it is a blank cell, not an assumption.
      const stated = grant.volatility === undefined && !grant.dividendYield ? { ...grant, dividendYield: NaN } : grant;
      for (const name of ASSUMPTIONS) assumptions[name] += grant.quantity * (stated[name] ?? NaN);
      assumptions.units += grant.quantity;
    }
  }
  return { tables, unrecognized, assumptions };
}

/** Closing units less opening units and flows, which is 0 when the table foots. */
export function footingGap(table: Record<Line, Tally>, kind: AwardClass): number {
  const gone = kind === "nonvested" ? table.vested.units : table.exercised.units + table.expired.units;
  const lost = table.forfeited.units + table.cancelled.units;
  return table.closing.units - (table.opening.units + table.granted.units + table.adjusted.units - gone - lost);
}

function classOf(grant: Grant): AwardClass {
  return isFullValue(grant) ? "nonvested" : isCashSettled(grant) ? "cash" : "options";
}

type Holding = Pick<Tally, "units" | "value">;

/** A full-value award's vested units are shares, so only its nonvested ones count. */
function outstanding(award: Award): Holding {
  const tranches = unvestedTranches(award);
  const held = isFullValue(award.grant) ? 0 : 1;
  return {
    units: held * award.available + sumOver(tranches, ({ units }) => units),
    value: held * award.availableCost + sumOver(tranches, ({ units, valuePerUnit }) => units * valuePerUnit),
  };
}

function expectedToVest(award: Award, date: Serial): Holding {
  const served = servedUntil(award, date + 1);
  const claims = award.layers.flatMap(({ source, claims }) => (source === "modify" ? [] : claims));
  const running = claims.filter(({ tranche }) => !tranche.vested);
  return {
    units: award.available + sumOver(running, (claim) => expectedUnits(claim, served)),
    value: award.availableCost + sumOver(running, (claim) => expectedUnits(claim, served) * claim.tranche.valuePerUnit),
  };
}

function addHolding(tally: Tally, award: Award, { units, value }: Holding, date: Serial, price: number): void {
  if (units < 1e-9) return;
  const strike = isFullValue(award.grant) ? 0 : (award.strike ?? NaN);
  tally.units += units;
  tally.value += value;
  tally.strike += units * strike;
  tally.years += units * (Number.isFinite(award.expiry) ? yearsBetween(date, award.expiry, award.policy) : NaN);
  tally.intrinsic += units * Math.max(price - strike, 0);
}

function addFlow(table: Record<Line, Tally>, grant: Grant, movement: Movement, sign: number): void {
  if (movement.kind === "repriced" || movement.units === 0) return;
  if (isFullValue(grant) && movement.ofVested) {
    if (movement.kind !== "expired" || grant.condition !== "market") return;
    // Shares whose market condition was missed were served for, but never vested.
    addFlow(table, grant, { ...movement, kind: "vested", ofVested: false }, -sign);
    return addFlow(table, grant, { ...movement, kind: "forfeited", ofVested: false }, sign);
  }
  const tally = table[movement.kind];
  const units = sign * movement.units;
  const strike = movement.strike ?? NaN;
  tally.units += units;
  tally.value += sign * movement.value;
  tally.strike += units * strike;
  tally.intrinsic += units * Math.max((movement.sharePrice ?? NaN) - strike, 0);
}

function each<Key extends string, Value>(keys: readonly Key[], make: () => Value): Record<Key, Value> {
  return Object.fromEntries(keys.map((key) => [key, make()])) as Record<Key, Value>;
}
