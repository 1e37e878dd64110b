import type { FlatMarket } from "../../market/market";
import { findRoot } from "../../numerics/roots";
import type { Progress } from "../../workings";
import { blackScholesValue } from "../black-scholes";
import { AveragedHurdlePaths } from "./averaged-hurdle";
import { tradingDaysIn } from "./averaging";
import { type Estimate, estimate, type Sampling, samplingWorkings, type SimulatedValuation } from "./estimate";
import { discountedPassage, meanAtPassage, passageChance } from "./first-passage";

/** Stands in for a volatility of 0, which the closed form cannot divide by. */
const LEAST_VOLATILITY = 1e-7;
/** Below this chance of meeting the hurdle, few simulated paths decide the service period. */
const RARE = 0.01;

/** The share of an option's remaining life, once the hurdle is met, that passes before it is exercised. */
const LIFE_USED = { expiry: 1, midpoint: 0.5, vesting: 0 };

export interface HurdleOption {
  readonly strike: number;
  /** From the grant, and no sooner than the end of the term. */
  readonly expiryYears: number;
  readonly exercise: keyof typeof LIFE_USED;
}

export interface HurdleTerms {
  readonly hurdle: number;
  /** The time allowed for reaching the hurdle. */
  readonly termYears: number;
  /** The hurdle is tested on the average of this many daily closes after the grant, not on every trade. */
  readonly averagingDays?: number;
  /** Meeting the hurdle vests this option instead of a share. */
  readonly option?: HurdleOption;
}

export interface HurdleValuation extends SimulatedValuation {
  /** The risk-neutral chance that the hurdle is met within the term. */
  readonly probability: number;
  /** The median time to the hurdle on paths that reach it (ASC 718's derived service period), if any do. */
  readonly serviceYears: number | undefined;
  /** The risk-neutral chance that the hurdle is met by a time within the term. */
  chanceBy(years: number): number;
}

type Outcome = Pick<HurdleValuation, "value" | "method" | "chanceBy"> & { readonly run?: Estimate };

/** An award that vests when the share price first reaches a hurdle. */
export function priceHurdle(
  terms: HurdleTerms,
  market: FlatMarket,
  sampling: Sampling = {},
  progress?: Progress,
): HurdleValuation {
  const { value, method, chanceBy, run } = terms.averagingDays
    ? simulated(terms, terms.averagingDays, market, sampling, progress)
    : closedForm(terms, market);
  const probability = chanceBy(terms.termYears);
  const serviceYears = probability > 0 ? medianTime(chanceBy, terms.termYears) : undefined;
  const standardError = market.price * (run?.errors[0] ?? 0);

  const warnings = [...(run?.warnings ?? [])];
  if (market.price >= terms.hurdle) warnings.push("The share price is already at or above the hurdle.");
  if (run && probability < RARE) warnings.push("Few paths meet the hurdle, so the service period is rough.");
  if (!run && sampling.paths !== undefined) warnings.push("paths has no effect: without averaging the value is exact.");
  return {
    value,
    standardError,
    probability,
    serviceYears,
    chanceBy,
    method,
    workings: [
      ...samplingWorkings(standardError, run),
      ["Probability of meeting the hurdle", probability],
      ["Derived service period", serviceYears ?? ""],
      ["Value as a share of price", value / market.price],
    ],
    warnings,
  };
}

/** What the holder has once the hurdle is met. */
function vestedValue({ option }: HurdleTerms, market: FlatMarket, years: number, price: number): number {
  if (!option) return price;
  const termYears = LIFE_USED[option.exercise] * Math.max(option.expiryYears - years, 0);
  return blackScholesValue({ strike: option.strike, termYears }, { ...market, price });
}

function closedForm(terms: HurdleTerms, market: FlatMarket): Outcome {
  const { hurdle, termYears } = terms;
  const { price, rate, dividendYield } = market;
  const method = "First passage of a lognormal share price, watched continuously";
  if (price >= hurdle) return { value: vestedValue(terms, market, 0, price), method, chanceBy: () => 1 };

  const volatility = Math.max(market.volatility, LEAST_VOLATILITY);
  const passage = { level: Math.log(hurdle / price), drift: rate - dividendYield - volatility ** 2 / 2, volatility };
  const value = terms.option
    ? meanAtPassage(passage, (years) => Math.exp(-rate * years) * vestedValue(terms, market, years, hurdle), termYears)
    : hurdle * discountedPassage(passage, rate, termYears);
  return { value, method, chanceBy: (years) => passageChance(passage, years) };
}

function simulated(
  terms: HurdleTerms,
  averagingDays: number,
  market: FlatMarket,
  sampling: Sampling,
  progress?: Progress,
): Outcome {
  const lastDay = tradingDaysIn(terms.termYears, averagingDays);
  const payoff = (years: number, price: number): number => vestedValue(terms, market, years, price);
  const paths = new AveragedHurdlePaths({ hurdle: terms.hurdle, averagingDays, lastDay, payoff }, market);
  const run = estimate(paths, sampling, progress);
  const metBy = new Float64Array(lastDay + 1);
  for (let day = 1; day <= lastDay; day++) metBy[day] = Math.min(metBy[day - 1] + run.means[day], 1);
  return {
    value: market.price * run.means[0],
    method: "Monte Carlo simulation of daily closing prices",
    chanceBy: (years) => metBy[Math.min(tradingDaysIn(years, 0), lastDay)],
    run,
  };
}

function medianTime(chanceBy: (years: number) => number, termYears: number): number {
  const whole = chanceBy(termYears);
  if (chanceBy(0) >= whole / 2) return 0;
  const search = { low: 0, high: termYears, tolerance: 1e-10, unknown: "derived service period" };
  return findRoot((years) => chanceBy(years) / whole - 0.5, search);
}
