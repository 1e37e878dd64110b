import { toCents } from "../numerics/rounding";

/** What is known at the end of one reporting period. */
export interface PeriodEstimate {
  readonly fairValuePerOption: number;
  readonly quantity: number;
  readonly shareExpectedToVest: number;
}

export interface PeriodCost {
  readonly totalCost: number;
  readonly shareOfService: number;
  readonly cumulativeCost: number;
  readonly expense: number;
}

/** Spreads one grant's cost over equal periods. Expense is the change in cumulative cost, so it can be negative. */
export function allocate(estimates: readonly PeriodEstimate[], servicePeriods: number): PeriodCost[] {
  let bookedCents = 0;
  return estimates.map(({ fairValuePerOption, quantity, shareExpectedToVest }, index) => {
    const totalCost = fairValuePerOption * quantity * shareExpectedToVest;
    const shareOfService = Math.min(1, (index + 1) / servicePeriods);
    const cumulativeCents = toCents(totalCost * shareOfService);
    const expense = (cumulativeCents - bookedCents) / 100;
    bookedCents = cumulativeCents;
    return { totalCost, shareOfService, cumulativeCost: cumulativeCents / 100, expense };
  });
}
