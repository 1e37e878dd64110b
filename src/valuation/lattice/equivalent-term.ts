import type { Market } from "../../market/market";
import { findRoot } from "../../numerics/roots";
import { blackScholesValue } from "../black-scholes";
import type { OptionTerms } from "../terms";

const SAMPLES = 200;

/**
 * The shortest term, up to the option's own, at which Black-Scholes gives `value`. With dividends Black-Scholes
 * rises and then falls with the term, so there may be two such terms or none. A miss of `tolerance` at either end counts.
 */
export function equivalentTerm(
  value: number,
  terms: OptionTerms,
  market: Market,
  tolerance: number,
): number | undefined {
  const gapAt = (termYears: number): number => blackScholesValue({ strike: terms.strike, termYears }, market) - value;
  const startsAbove = gapAt(0) > 0;
  if (Math.abs(gapAt(0)) <= 1e-12 * value) return 0;
  for (let sample = 1; sample <= SAMPLES; sample++) {
    const [low, high] = [sample - 1, sample].map((index) => terms.termYears * (index / SAMPLES));
    const gap = gapAt(high);
    if (gap === 0 || gap > 0 !== startsAbove) {
      return findRoot(gapAt, { low, high, tolerance: 1e-12, unknown: "equivalent term" });
    }
  }
  return [terms.termYears, 0].find((years) => Math.abs(gapAt(years)) <= tolerance);
}
