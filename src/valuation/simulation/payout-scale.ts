export interface PayoutPoint {
  /** From 0 to 1. */
  readonly percentile: number;
  /** Shares per unit: 1 is the target. */
  readonly payout: number;
}

/** 7 of 20 peers must reach a point typed as 35%, whatever the rounding. */
const PERCENTILE_SLACK = 1e-9;

/** How many of the points, which ascend by percentile, a percentile reaches. */
export function pointsReached(scale: readonly PayoutPoint[], percentile: number): number {
  return scale.findLastIndex((point) => point.percentile <= percentile + PERCENTILE_SLACK) + 1;
}

/** Linear between points, zero below the first and flat above the last. */
export function payoutAt(scale: readonly PayoutPoint[], percentile: number): number {
  const reached = pointsReached(scale, percentile);
  if (reached === 0) return 0;
  const below = scale[reached - 1];
  if (reached === scale.length) return below.payout;
  const above = scale[reached];
  const weight = Math.max(percentile - below.percentile, 0) / (above.percentile - below.percentile);
  return below.payout + weight * (above.payout - below.payout);
}
