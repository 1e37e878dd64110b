import { averageTo, type TermStructure, variance } from "../market/curve";
import { normalCdf } from "../numerics/normal";
import type { Valuation } from "../workings";
import type { OptionTerms } from "./terms";

/** The share and the index that the strike follows. Yields are continuously compounded. */
export interface IndexedMarket {
  readonly price: number;
  readonly volatility: TermStructure;
  readonly dividendYield: TermStructure;
  readonly indexVolatility: TermStructure;
  readonly indexYield: TermStructure;
  readonly correlation: number;
}

const PUBLISHED_WARNING =
  "convention=published keeps the case study's d1, which has V·T where Margrabe has V·T/2. It understates the value.";

/** An option whose strike moves with an index: the exchange option of Margrabe (1978) and Fischer (1978). */
export function indexedOption(
  { strike, termYears }: OptionTerms,
  market: IndexedMarket,
  convention: "correct" | "published" = "correct",
): Valuation {
  const dividendYield = averageTo(market.dividendYield, termYears);
  const indexYield = averageTo(market.indexYield, termYears);
  const sharePv = market.price * Math.exp(-dividendYield * termYears);
  const strikePv = strike * Math.exp(-indexYield * termYears);
  const totalVariance = relativeVariance(market, termYears);
  const deviation = Math.sqrt(totalVariance);
  const published = convention === "published";

  const certain = deviation === 0 || strike === 0;
  const d1 = (Math.log(sharePv / strikePv) + totalVariance * (published ? 1 : 0.5)) / deviation;
  const d2 = d1 - deviation;
  const value = certain ? sharePv - strikePv : sharePv * normalCdf(d1) - strikePv * normalCdf(d2);
  return {
    value: Math.max(value, 0),
    method: published ? "Indexed option, as printed by Boschen, Jones and Smith" : "Margrabe exchange option",
    workings: [
      ["Continuous dividend yield", dividendYield],
      ["Continuous index yield", indexYield],
      ["Volatility against the index", termYears > 0 ? deviation / Math.sqrt(termYears) : ""],
      ["Present value of share", sharePv],
      ["Present value of strike", strikePv],
      ["d1", certain ? "" : d1],
      ["d2", certain ? "" : d2],
      ["N(d1)", certain ? "" : normalCdf(d1)],
      ["N(d2)", certain ? "" : normalCdf(d2)],
    ],
    warnings: published ? [PUBLISHED_WARNING] : [],
  };
}

/** The variance of ln(share / index). Forward volatilities are constant between curve points, so the sum is exact. */
function relativeVariance({ volatility, indexVolatility, correlation }: IndexedMarket, termYears: number): number {
  const knots = [volatility, indexVolatility]
    .flatMap((structure) => (typeof structure === "number" ? [] : structure.points.map(({ years }) => years)))
    .filter((years) => years < termYears)
    .sort((a, b) => a - b);
  let total = 0;
  let from = 0;
  for (const to of [...knots, termYears]) {
    const share = Math.sqrt(variance(volatility, from, to));
    const index = Math.sqrt(variance(indexVolatility, from, to));
    total += (share - index) ** 2 + 2 * (1 - correlation) * share * index;
    from = to;
  }
  return total;
}
