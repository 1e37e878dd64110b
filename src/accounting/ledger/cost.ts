import type { Serial } from "../../dates/serial";
import { isCashSettled } from "../register";
import { type Award, type Claim, type Layer, sumOver } from "./award";
import { servicePosition, yearPosition } from "./time";

/** A moment in an award's service: the start of the day `until`. A period that ends on a day is served until the next. */
export interface Served {
  readonly until: Serial;
  readonly position: number;
  readonly years: number;
  /** ln(1 − forfeiture rate). */
  readonly logRetention: number;
}

export function servedUntil({ policy }: Award, until: Serial): Served {
  const logRetention = Math.log1p(-policy.forfeitureRate);
  const years = logRetention < 0 ? yearPosition(until, policy) : 0;
  return { until, position: servicePosition(until, policy), years, logRetention };
}

/** An estimate overrides the rate, which leaves (1 − rate)^(years of service remaining) of the outstanding units. */
export function expectedUnits({ tranche, end, endYears }: Claim, served: Served): number {
  if (tranche.estimate !== undefined) return tranche.estimate;
  if (served.logRetention === 0 || end <= served.until) return tranche.units;
  return tranche.units * Math.exp(served.logRetention * (endYears - served.years));
}

export function shareServed({ shareBefore, startPosition, spreadEndPosition }: Claim, { position }: Served): number {
  if (position >= spreadEndPosition) return 1;
  if (position <= startPosition) return shareBefore;
  return shareBefore + ((1 - shareBefore) * (position - startPosition)) / (spreadEndPosition - startPosition);
}

/** A layer's units times their share of service, never below the units whose service is complete (718-10-35-8). */
export function earnedUnits({ claims }: Layer, served: Served, unitsOf = expectedUnits): number {
  let spread = 0;
  let complete = 0;
  for (let index = 0; index < claims.length; index++) {
    const claim = claims[index];
    const units = unitsOf(claim, served);
    spread += units * shareServed(claim, served);
    if (claim.end <= served.until) complete += units;
  }
  return Math.max(spread, complete);
}

/** Cumulative cost to the end of `date`, unrounded. */
export function cumulativeCost(award: Award, date: Serial): number {
  if (date < award.grant.grantDate) return 0;
  const served = servedUntil(award, date + 1);
  let cost = settlementAdjustment(award);
  for (const layer of award.layers) cost += layer.valuePerUnit * earnedUnits(layer, served);
  for (const tranche of award.tranches) cost += tranche.fixedCost;
  return cost;
}

/** For a cash-settled award, what its settled units were paid beyond their latest value. */
export function settlementAdjustment(award: Award): number {
  return isCashSettled(award.grant) ? award.cashPaid - award.settledUnits * award.layers[0].valuePerUnit : 0;
}

/** Cost still to come, on the units that `unitsOf` counts. */
export function unrecognizedCost(award: Award, served: Served, unitsOf = expectedUnits): number {
  return sumOver(award.layers, (layer) => {
    const units = sumOver(layer.claims, (claim) => unitsOf(claim, served));
    return layer.valuePerUnit * (units - earnedUnits(layer, served, unitsOf));
  });
}

/** What the award will cost in all if the units now expected vest. */
export function expectedCost(award: Award, served: Served): number {
  const layers = sumOver(
    award.layers,
    ({ claims, valuePerUnit }) => valuePerUnit * sumOver(claims, (claim) => expectedUnits(claim, served)),
  );
  return layers + sumOver(award.tranches, ({ fixedCost }) => fixedCost) + settlementAdjustment(award);
}

/** The day after the last day of service on which cost falls. */
export function serviceEnd(award: Award): Serial {
  let last = award.grant.grantDate;
  for (const { claims } of award.layers) {
    for (const { tranche, end } of claims) if (tranche.units > 0) last = Math.max(last, end);
  }
  return last;
}

/** One step of an award's cost, for an auditor to recompute. */
export interface CostLine extends Pick<Layer, "source" | "valuePerUnit"> {
  readonly claim: Claim;
  readonly expectedUnits: number;
  readonly complete: boolean;
  readonly cost: number;
}

/**
 * The cost of each layer on each tranche at the end of `date`. On a straight line, complete tranches take their
 * whole value and the others share what is left.
 */
export function costLines(award: Award, date: Serial): CostLine[] {
  const served = servedUntil(award, date + 1);
  return award.layers.flatMap((layer) => {
    const { source, valuePerUnit, claims } = layer;
    const unitsWhere = (complete: boolean): number =>
      sumOver(claims, (claim) => (claim.end <= served.until === complete ? expectedUnits(claim, served) : 0));
    const shareLeft = (earnedUnits(layer, served) - unitsWhere(true)) / (unitsWhere(false) || 1);
    return claims.map((claim) => {
      const granted = date >= award.grant.grantDate;
      const complete = granted && claim.end <= served.until;
      const running = award.attribution === "straight-line" ? shareLeft : shareServed(claim, served);
      const units = expectedUnits(claim, served);
      const cost = granted ? units * valuePerUnit * (complete ? 1 : running) : 0;
      return { source, valuePerUnit, claim, expectedUnits: units, complete, cost };
    });
  });
}
