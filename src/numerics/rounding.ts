/** Enough to lift 1.005, which is stored just below the half, over it. */
const REPRESENTATION_SLACK = 1 + 4 * Number.EPSILON;

/** An amount in whole cents, with halves away from zero as Excel's ROUND has them. */
export function toCents(amount: number): number {
  return Math.sign(amount) * Math.round(Math.abs(amount) * 100 * REPRESENTATION_SLACK);
}
