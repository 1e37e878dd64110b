import { InputError, showNumber } from "../../errors";
import { accrued, variance } from "../../market/curve";
import type { Market } from "../../market/market";
import { normalCdf } from "../../numerics/normal";
import { CevPath, LognormalPath, type PathGrid, type SharePath } from "./share-path";

/** Nearer to 1 than this, an elasticity changes no digit of interest and its power would lose precision. */
const LOGNORMAL_WITHIN = 1e-7;
/** The CEV clock is integrated over at least this many pieces, however few the dates. */
const CLOCK_PIECES = 400;
/** The share of its value that the price may lose to rising without bound: a fifth of the default standard error. */
const NEGLIGIBLE_EXPLOSION = 1e-4;

/** How volatility moves away from the market's starting figure. */
export interface VolatilityModel {
  /** From 0 to 1.5. Volatility at price S is the market's times (S / referencePrice)^(elasticity - 1). */
  readonly elasticity?: number;
  /** Today's price unless given. */
  readonly referencePrice?: number;
  /** Volatility at time t is longRun + (the market's - longRun) * exp(-speed * t). */
  readonly reversion?: { readonly longRun: number; readonly speed: number };
}

/** The variance of the log price between two dates, were the price to stay where it is today. */
export function varianceBetween(market: Market, model: VolatilityModel, from: number, to: number): number {
  const { elasticity = 1, referencePrice = market.price } = model;
  return quotedVariance(market, model, from, to) * (market.price / referencePrice) ** (2 * (elasticity - 1));
}

function quotedVariance(market: Market, { reversion }: VolatilityModel, from: number, to: number): number {
  if (!reversion) return variance(market.volatility, from, to);
  if (typeof market.volatility !== "number") {
    throw new InputError("volatility is a curve, which longRunVolatility would replace. Give one or the other.");
  }
  const { longRun, speed } = reversion;
  const gap = (market.volatility - longRun) * Math.exp(-speed * from);
  const decayed = (rate: number): number => (rate > 0 ? -Math.expm1(-rate * (to - from)) / rate : to - from);
  return Math.max(0, longRun ** 2 * (to - from) + 2 * longRun * gap * decayed(speed) + gap ** 2 * decayed(2 * speed));
}

/** The logarithm of the forward price over today's. */
export function logForward({ rate, dividendYield }: Market, years: number): number {
  return accrued(rate, 0, years) - accrued(dividendYield, 0, years);
}

/** A path on the dates `years`, watched against a price level. */
export function sharePath(
  market: Market,
  model: VolatilityModel,
  { years, barrier, firstDimension }: { years: Float64Array; barrier: number; firstDimension: number },
): SharePath {
  const exponent = 1 - (model.elasticity ?? 1);
  const isLognormal = Math.abs(exponent) < LOGNORMAL_WITHIN;
  const pieces = isLognormal ? 1 : Math.ceil(CLOCK_PIECES / (years.length - 1));
  const clock = new Float64Array(years.length);
  for (let date = 1; date < years.length; date++) {
    const width = (years[date] - years[date - 1]) / pieces;
    clock[date] = clock[date - 1];
    for (let piece = 0; piece < pieces; piece++) {
      const from = years[date - 1] + piece * width;
      // Under CEV a rising forward price lowers the volatility, which amounts to a slower clock.
      const pace = isLognormal ? 1 : Math.exp(-2 * exponent * logForward(market, from + width / 2));
      clock[date] += pace * varianceBetween(market, model, from, from + width);
    }
  }
  if (exponent <= -LOGNORMAL_WITHIN) checkBounded(exponent, clock[years.length - 1]);
  // The slack lets a price that equals the barrier reach it, whatever the rounding.
  const logBarrier = years.map((time) => Math.log(barrier / market.price) - logForward(market, time) - 1e-12);
  const grid: PathGrid = { clock, logBarrier, firstDimension };
  return isLognormal ? new LognormalPath(grid) : new CevPath(grid, exponent);
}

/**
 * Above an elasticity of 1 the discounted price is not a martingale. The expected payoff of a call and its value by
 * put-call parity then differ by the price times P(chi-squared of 1/|e| degrees > 1 / (e² × the variance)).
 */
function checkBounded(exponent: number, totalVariance: number): void {
  // Wilson and Hilferty (1931): the cube root of a chi-squared over its degrees is nearly normal.
  const spread = (2 * Math.abs(exponent)) / 9;
  const root = Math.cbrt(1 / (Math.abs(exponent) * totalVariance));
  if (normalCdf((1 - spread - root) / Math.sqrt(spread)) <= NEGLIGIBLE_EXPLOSION) return;
  throw new InputError(
    `the setting elasticity is ${showNumber(1 - exponent)}, at which this volatility and term let the price rise ` +
      "without bound, so the option has no single value. Bring elasticity nearer to 1.",
  );
}
