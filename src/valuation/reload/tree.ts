import { InputError, showNumber } from "../../errors";
import { accrued, type TermStructure, variance } from "../../market/curve";
import { isFlat, type Market } from "../../market/market";
import { findRoot } from "../../numerics/roots";
import type { ReloadMethod } from "./terms";

export const MAX_STEPS = 100_000;

/** Paths stray further than this many deviations with a chance below 1e-12 (Hoeffding's bound). */
const KEPT_DEVIATIONS = 7.5;
/** Dates and levels this close count as equal. */
export const SLACK = 1e-9;

/** A Cox-Ross-Rubinstein tree. A node is a step and a level: its net number of up-moves. */
export interface Tree {
  readonly steps: number;
  /** The date of each step, the grant and the expiry included. */
  readonly years: Float64Array;
  readonly logUp: number;
  readonly upProbability: Float64Array;
  readonly discount: Float64Array;
  /** What quarterly dividends have left of the price at each step. */
  readonly exDividend: Float64Array;
  /** Every step has the same probability and discount. */
  readonly uniform: boolean;
  /** The most that the level drifts in one step, down and up. */
  readonly drift: readonly [down: number, up: number];
}

export function buildTree(termYears: number, market: Market, method: ReloadMethod): Tree {
  const steps = stepCount(termYears, method.stepsPerYear);
  const years = stepDates(termYears, steps, market.volatility);
  const quarterly = method.dividends === "quarterly";
  const logGrowth = (from: number, to: number): number =>
    accrued(market.rate, from, to) - (quarterly ? 0 : accrued(market.dividendYield, from, to));
  const totalVariance = variance(market.volatility, 0, termYears);
  // With no volatility the price follows its forward, which is a tree whose every move is the same way.
  const move = totalVariance > 0 ? Math.sqrt(totalVariance / steps) : Math.abs(logGrowth(0, termYears)) / steps;
  const logUp = move || Number.EPSILON;

  const upProbability = new Float64Array(steps);
  const discount = new Float64Array(steps);
  const drift: [number, number] = [0, 0];
  for (let step = 0; step < steps; step++) {
    const growth = logGrowth(years[step], years[step + 1]);
    if (Math.abs(growth) > logUp * (1 + SLACK)) throw tooCoarse(years[step], method.stepsPerYear);
    const p = (Math.expm1(growth) - Math.expm1(-logUp)) / (2 * Math.sinh(logUp));
    upProbability[step] = p;
    discount[step] = Math.exp(-accrued(market.rate, years[step], years[step + 1]));
    drift[0] = Math.max(drift[0], 1 - 2 * p);
    // Upwards it is the price-weighted drift that matters, since the payoff grows with the price.
    drift[1] = Math.max(drift[1], 2 * p * Math.exp(logUp - growth) - 1);
  }
  const exDividend = dividendDrops(years, quarterly ? market.dividendYield : 0);
  return { steps, years, logUp, upProbability, discount, exDividend, uniform: isFlat(market), drift };
}

/** How many levels down and up matter after some steps. */
export function reach({ drift }: Tree, steps: number): [down: number, up: number] {
  const spread = KEPT_DEVIATIONS * Math.sqrt(steps);
  return [Math.min(steps, Math.ceil(spread + steps * drift[0])), Math.min(steps, Math.ceil(spread + steps * drift[1]))];
}

/** The first step at or after a date, and the expiry at the latest. */
export function firstStepFrom({ years, steps }: Tree, date: number): number {
  let [low, high] = [0, steps];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (years[middle] >= date - SLACK) high = middle;
    else low = middle + 1;
  }
  return low;
}

function stepCount(termYears: number, stepsPerYear: number): number {
  const steps = termYears === 0 ? 0 : Math.max(1, Math.round(termYears * stepsPerYear));
  if (steps <= MAX_STEPS) return steps;
  throw new InputError(
    `stepsPerYear is ${stepsPerYear}, which makes ${steps} steps over the term, and the limit is ${MAX_STEPS}. ` +
      `Use at most ${Math.floor(MAX_STEPS / termYears)}.`,
  );
}

/** Steps of equal variance, so that the tree recombines on a volatility curve too. */
function stepDates(termYears: number, steps: number, volatility: TermStructure): Float64Array {
  const years = new Float64Array(steps + 1);
  const total = variance(volatility, 0, termYears);
  for (let step = 1; step < steps; step++) {
    years[step] =
      typeof volatility === "number"
        ? (termYears * step) / steps
        : findRoot((date) => variance(volatility, 0, date) - (total * step) / steps, {
            low: years[step - 1],
            high: termYears,
            tolerance: 1e-13,
            unknown: "step date",
          });
  }
  years[steps] = termYears;
  return years;
}

/** A dividend shows at the first step on or after its quarter end. */
function dividendDrops(years: Float64Array, quotedYield: TermStructure): Float64Array {
  let [quartersPaid, left] = [0, 1];
  return years.map((date) => {
    for (; (quartersPaid + 1) / 4 <= date + SLACK; quartersPaid++) {
      left *= 1 - accrued(quotedYield, quartersPaid / 4, (quartersPaid + 1) / 4);
    }
    return left;
  });
}

function tooCoarse(years: number, stepsPerYear: number): InputError {
  return new InputError(
    `volatility is too low for stepsPerYear=${stepsPerYear}: at ${showNumber(years)} years the rate less the ` +
      "yield outruns the price's move in one step. Raise stepsPerYear, or check the volatility.",
  );
}
