import type { TermStructure } from "./curve";

export const COMPOUNDINGS = ["continuous", "annual", "semiannual", "quarterly", "monthly"] as const;
export type Compounding = (typeof COMPOUNDINGS)[number];

const PERIODS_PER_YEAR = { annual: 1, semiannual: 2, quarterly: 4, monthly: 12 };

/** The continuously compounded equivalent of a quoted rate. */
export function toContinuous(rate: number, compounding: Compounding): number {
  if (compounding === "continuous") return rate;
  const periods = PERIODS_PER_YEAR[compounding];
  return periods * Math.log1p(rate / periods);
}

/** The inverse of `toContinuous`. */
export function fromContinuous(rate: number, compounding: Compounding): number {
  if (compounding === "continuous") return rate;
  const periods = PERIODS_PER_YEAR[compounding];
  return periods * Math.expm1(rate / periods);
}

/** A curve is interpolated as quoted and then converted, so reading a rate off it first changes nothing. */
export function continuousStructure(quoted: TermStructure, compounding: Compounding): TermStructure {
  if (compounding === "continuous") return quoted;
  if (typeof quoted === "number") return toContinuous(quoted, compounding);
  return {
    points: quoted.points.map(({ years, value }) => ({ years, value: toContinuous(value, compounding) })),
    averageTo: (years) => toContinuous(quoted.averageTo(years), compounding),
  };
}
