import { InputError, showNumber, showPercent } from "../errors";
import { naturalSpline } from "../numerics/spline";

/** The average of a rate or a volatility from today to a maturity. */
export interface CurvePoint {
  readonly years: number;
  readonly value: number;
}

export interface Curve {
  /** Ascending by maturity. The curve is smooth between them. */
  readonly points: readonly CurvePoint[];
  averageTo(years: number): number;
}

/** A rate, yield or volatility: one number for all maturities, or a curve. */
export type TermStructure = number | Curve;

/** A natural cubic spline through zero rates, flat beyond its ends. */
export function rateCurve(points: readonly CurvePoint[]): Curve {
  const sorted = byMaturity(points);
  const averageTo = naturalSpline(
    sorted.map((point) => point.years),
    sorted.map((point) => point.value),
  );
  return { points: sorted, averageTo };
}

/** Volatilities interpolated linearly in total variance, flat beyond the ends. */
export function volatilityCurve(points: readonly CurvePoint[]): Curve {
  const sorted = byMaturity(points);
  const variances = sorted.map(({ years, value }) => value * value * years);
  const fall = variances.findIndex((variance, i) => i > 0 && variance < variances[i - 1] * (1 - 1e-12));
  if (fall > 0) {
    const [from, to] = [sorted[fall - 1], sorted[fall]];
    const least = Math.ceil(Math.sqrt(variances[fall - 1] / to.years) * 1e4) / 1e4;
    throw new InputError(
      `total variance falls between ${showNumber(from.years)}y (${showPercent(from.value)}) and ` +
        `${showNumber(to.years)}y (${showPercent(to.value)}). Points are averages from today, so the later ` +
        `one must be at least ${showPercent(least)}.`,
    );
  }
  const averageTo = (years: number): number => {
    const right = sorted.findIndex((point) => point.years >= years);
    if (right <= 0) return sorted[right < 0 ? sorted.length - 1 : 0].value;
    const weight = (years - sorted[right - 1].years) / (sorted[right].years - sorted[right - 1].years);
    return Math.sqrt((variances[right - 1] + weight * (variances[right] - variances[right - 1])) / years);
  };
  return { points: sorted, averageTo };
}

/** The average from today to `years`. */
export function averageTo(structure: TermStructure, years: number): number {
  return typeof structure === "number" ? structure : structure.averageTo(years);
}

/** A continuously compounded rate accrued between two dates: the forward rate times the time between. */
export function accrued(rate: TermStructure, fromYears: number, toYears: number): number {
  if (typeof rate === "number") return rate * (toYears - fromYears);
  return rate.averageTo(toYears) * toYears - rate.averageTo(fromYears) * fromYears;
}

/** The variance of the log price between two dates. */
export function variance(volatility: TermStructure, fromYears: number, toYears: number): number {
  if (typeof volatility === "number") return volatility * volatility * (toYears - fromYears);
  return Math.max(0, volatility.averageTo(toYears) ** 2 * toYears - volatility.averageTo(fromYears) ** 2 * fromYears);
}

function byMaturity(points: readonly CurvePoint[]): CurvePoint[] {
  if (points.length === 0) throw new InputError("a curve needs at least one point.");
  const sorted = [...points].sort((a, b) => a.years - b.years);
  if (!(sorted[0].years > 0)) throw new InputError("every maturity on a curve must be above 0.");
  const repeated = sorted.find((point, i) => i > 0 && point.years - sorted[i - 1].years < 1e-9);
  if (repeated) throw new InputError(`the maturity ${showNumber(repeated.years)}y is given twice. Keep one.`);
  return sorted;
}
