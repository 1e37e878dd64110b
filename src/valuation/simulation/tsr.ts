import { accrued } from "../../market/curve";
import type { Market } from "../../market/market";
import type { Progress } from "../../workings";
import { TRADING_DAYS_PER_YEAR, tradingDaysIn } from "./averaging";
import { estimate, type PathModel, type Sampling, samplingWorkings, type SimulatedValuation } from "./estimate";
import { payoutAt, type PayoutPoint, pointsReached } from "./payout-scale";
import { type Correlation, peerFactors, type PeerFactors } from "./peer-factors";
import type { Sampler } from "./sampler";

/** The sampler's dimensions. */
const ISSUER = 0;
const GROUP = 1;
const CLOSING_PRICE = 2;
const REMAINDERS = 3;

/** A return that ties with the issuer's, but for rounding, is not below it. */
const TIE = 1e-9;

export interface Company {
  readonly volatility: number;
  /** The return already earned in the performance period: 0.05 is 5%. */
  readonly returnToDate: number;
}

export interface TsrTerms {
  /** What is left of the performance period. */
  readonly termYears: number;
  /** Ascending by percentile. */
  readonly payoutScale: readonly PayoutPoint[];
  /** Each ending price is the average of this many daily closes. */
  readonly averagingDays?: number;
  /** The most that is paid when the issuer's own return is negative. */
  readonly negativeCap?: number;
  /** The most that a unit can deliver, as a multiple of today's price. */
  readonly valueCap?: number;
  /** Dividends are reinvested in the shares delivered. */
  readonly accruesDividends?: boolean;
}

export interface TsrMarket extends Omit<Market, "volatility"> {
  /** The issuer, then at least one peer. */
  readonly companies: readonly Company[];
  readonly correlation: Correlation;
}

/** The issuer finishes at or above one percentile and below the next. */
export interface PayoutBand {
  readonly fromPercentile: number;
  readonly toPercentile: number;
  readonly probability: number;
  /** Undefined where no path ends in the band. */
  readonly averagePayout: number | undefined;
}

export interface PayoutDistribution {
  readonly expectedPayout: number;
  /** One below the scale's first point, then one from each point. */
  readonly bands: readonly PayoutBand[];
}

/** The value of one unit of an award that pays shares by the issuer's rank in total shareholder return. */
export function relativeTsr(
  terms: TsrTerms,
  market: TsrMarket,
  sampling: Sampling = {},
  progress?: Progress,
): SimulatedValuation {
  const paths = new RankPaths(terms, market, "share");
  const run = estimate(paths, sampling, progress);
  const { largestRepair } = paths.factors;
  const standardError = market.price * run.errors[0];
  const warnings = [...run.warnings];
  if (largestRepair > 0) {
    warnings.push(
      "The correlation matrix is not positive semi-definite and was repaired. " +
        `No correlation moved by more than ${largestRepair.toPrecision(2)}.`,
    );
  }
  if (terms.payoutScale.some(({ payout }, point) => payout < terms.payoutScale[point - 1]?.payout)) {
    warnings.push("The payout falls as the percentile rises. The best return has the highest percentile.");
  }
  return {
    value: market.price * run.means[0],
    standardError,
    method: "Monte Carlo simulation of correlated total returns",
    workings: [
      ...samplingWorkings(standardError, run),
      ["Value as a share of price", run.means[0]],
      ["Peers", market.companies.length - 1],
      ["Issuer's volatility", market.companies[0].volatility],
      ["Issuer's TSR to date", market.companies[0].returnToDate],
      ["Present value of one share delivered", market.price * paths.shareDiscount],
      ["Largest repair to a correlation", largestRepair],
    ],
    warnings,
  };
}

/** The risk-neutral chance of each stretch of the payout scale, and the payout after any caps. */
export function tsrDistribution(
  terms: TsrTerms,
  market: TsrMarket,
  sampling: Sampling = {},
  progress?: Progress,
): PayoutDistribution {
  const { means } = estimate(new RankPaths(terms, market, "cash"), sampling, progress);
  const edges = [0, ...terms.payoutScale.map((point) => point.percentile), 1];
  const bands = edges.slice(1).map((toPercentile, band) => {
    const [probability, payout] = means.subarray(bandFigure(band));
    const averagePayout = probability > 0 ? payout / probability : undefined;
    return { fromPercentile: edges[band], toPercentile, probability, averagePayout };
  });
  return { expectedPayout: means[0], bands };
}

/** Where a band's probability is summed. Its payout comes next. */
function bandFigure(band: number): number {
  return 1 + 2 * band;
}

/**
 * An average of the last closes is taken as lognormal, with its exact mean and the variance of the geometric average.
 * So it has the variance of `varianceYears`, and the covariance of `meanYears` with the closing price.
 */
function endingAverage({ termYears, averagingDays = 0 }: TsrTerms, { rate }: TsrMarket) {
  tradingDaysIn(termYears, averagingDays);
  const days = Math.max(averagingDays, 1);
  const meanYears = termYears - (days - 1) / 2 / TRADING_DAYS_PER_YEAR;
  let growth = 0;
  for (let day = 0; day < days; day++) growth += Math.exp(accrued(rate, 0, termYears - day / TRADING_DAYS_PER_YEAR));
  const varianceYears = meanYears - (days * days - 1) / (6 * days) / TRADING_DAYS_PER_YEAR;
  return { meanYears, varianceYears, logGrowth: Math.log(growth / days) };
}

/**
 * The payout on each path. With the issuer's share as numeraire its mean is the value as a fraction of a share;
 * with cash it is the expected payout.
 */
class RankPaths implements PathModel {
  readonly targetError = 0.001;
  readonly batchPaths = 256;
  readonly figureCount: number;
  readonly factors: PeerFactors;
  readonly shareDiscount: number;

  /** Of the logarithm of each company's ending value over its starting one, the issuer first. */
  private readonly means: Float64Array;
  private readonly deviations: Float64Array;
  private readonly remainders: Float64Array;
  /** Remainders are costly and matter less in a larger group, so several paths in one batch share them. */
  private readonly pathsPerRemainder: number;
  /** By the number of peers below the issuer. */
  private readonly payouts: Float64Array;
  private readonly bands: Int32Array;
  private readonly issuerShift: number;
  private readonly scale: number;
  /** The logarithm of the value of a delivered share over today's price. */
  private readonly closing: { readonly mean: number; readonly onIssuer: number; readonly deviation: number };

  constructor(
    private readonly terms: TsrTerms,
    market: TsrMarket,
    numeraire: "share" | "cash",
  ) {
    const { termYears, payoutScale } = terms;
    const { companies } = market;
    const peerCount = companies.length - 1;
    const { meanYears, varianceYears, logGrowth } = endingAverage(terms, market);
    this.factors = peerFactors(market.correlation, peerCount);
    this.deviations = Float64Array.from(companies, ({ volatility }) => volatility * Math.sqrt(varianceYears));
    this.means = this.deviations.map(
      (deviation, company) => Math.log1p(companies[company].returnToDate) + logGrowth - (deviation * deviation) / 2,
    );
    this.remainders = new Float64Array(peerCount);
    this.pathsPerRemainder = Math.min(Math.ceil(peerCount / 64), 8);

    const percentiles = Array.from(companies, (_, below) => below / peerCount);
    this.payouts = Float64Array.from(percentiles, (percentile) => payoutAt(payoutScale, percentile));
    this.bands = Int32Array.from(percentiles, (percentile) => pointsReached(payoutScale, percentile));
    this.figureCount = bandFigure(payoutScale.length + 1);

    const dividendsLost = terms.accruesDividends ? 0 : accrued(market.dividendYield, 0, termYears);
    const variance = companies[0].volatility ** 2 * termYears;
    const onIssuer = termYears > 0 ? (companies[0].volatility * meanYears) / Math.sqrt(varianceYears) : 0;
    const deviation = Math.sqrt(Math.max(variance - onIssuer * onIssuer, 0));
    const inShares = numeraire === "share";
    this.shareDiscount = Math.exp(-dividendsLost);
    this.scale = inShares ? this.shareDiscount : 1;
    this.issuerShift = inShares ? onIssuer : 0;
    const mean = accrued(market.rate, 0, termYears) - dividendsLost - variance / 2 + (inShares ? deviation ** 2 : 0);
    this.closing = { mean, onIssuer, deviation };
  }

  addPath(sampler: Sampler, sums: Float64Array, path: number): void {
    const { means, deviations, remainders, closing } = this;
    const { onIssuer, onGroup } = this.factors;
    const { negativeCap, valueCap } = this.terms;
    if (path % this.pathsPerRemainder === 0) this.factors.drawRemainders(sampler, REMAINDERS, remainders);
    const issuer = sampler.normal(ISSUER) + this.issuerShift;
    const group = sampler.normal(GROUP);
    const issuerReturn = means[0] + deviations[0] * issuer;
    const toBeat = issuerReturn - TIE;
    let below = 0;
    for (let peer = 0; peer < remainders.length; peer++) {
      const standardized = onIssuer[peer] * issuer + onGroup[peer] * group + remainders[peer];
      below += Number(means[peer + 1] + deviations[peer + 1] * standardized < toBeat);
    }

    let payout = this.payouts[below];
    if (negativeCap !== undefined && issuerReturn < 0) payout = Math.min(payout, negativeCap);
    if (valueCap !== undefined) {
      const logValue = closing.mean + closing.onIssuer * issuer + closing.deviation * sampler.normal(CLOSING_PRICE);
      payout = Math.min(payout, valueCap * Math.exp(-logValue));
    }
    const figure = bandFigure(this.bands[below]);
    sums[0] += this.scale * payout;
    sums[figure] += 1;
    sums[figure + 1] += payout;
  }
}
