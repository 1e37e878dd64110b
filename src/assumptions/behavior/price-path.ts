import type { Serial } from "../../dates/serial";
import { spacingOf } from "../frequency";
import type { PriceHistory } from "../returns";

/** The company's share price, to be looked up by date. */
export interface PricePath {
  readonly first: Serial;
  readonly last: Serial;
  /** The usual days between prices. */
  readonly gapDays: number;
  /** The price of that day, or else the latest before it. Undefined outside the history. */
  on(date: Serial): number | undefined;
  /** The highest price from one day through another, or 0 if none is known. */
  peak(from: Serial, to: Serial): number;
}

/** A long weekend after the last price still has that price. */
const GRACE_DAYS = 4;

export function pricePath({ dates: allDates = [], series: [{ prices }] }: PriceHistory): PricePath {
  const dates = allDates.filter((_, row) => prices[row] !== undefined);
  const known = prices.filter((price) => price !== undefined);
  const [first, last] = [dates[0], dates.at(-1)! + GRACE_DAYS];
  const daily = new Float64Array(last - first + 1);
  dates.forEach((date, row) => daily.fill(known[row], date - first, (dates[row + 1] ?? last + 1) - first));

  // Level k holds the highest price of the 2^k days from each day, so any span is two look-ups.
  const highs = [daily];
  for (let span = 1; 2 * span <= daily.length; span *= 2) {
    const below = highs.at(-1)!;
    highs.push(below.subarray(0, below.length - span).map((high, day) => Math.max(high, below[day + span])));
  }
  return {
    first,
    last,
    gapDays: spacingOf(dates).gapDays ?? Infinity,
    on: (date) => daily[date - first],
    peak(from, to) {
      const [start, stop] = [Math.max(from, first) - first, Math.min(to, last) - first + 1];
      if (stop <= start) return 0;
      const level = 31 - Math.clz32(stop - start);
      return Math.max(highs[level][start], highs[level][stop - 2 ** level]);
    },
  };
}
