import type { FlatMarket } from "../../market/market";
import { TRADING_DAYS_PER_YEAR } from "./averaging";
import type { PathModel } from "./estimate";
import type { Sampler } from "./sampler";
import { LognormalPath, NEVER } from "./share-path";

export interface AveragedHurdle {
  readonly hurdle: number;
  readonly averagingDays: number;
  readonly lastDay: number;
  /** What the holder has once the hurdle is met, at that time and price. */
  payoff(years: number, price: number): number;
}

/** Figure 0 is the value as a fraction of a share; figure d is the chance that the hurdle is first met on day d. */
export class AveragedHurdlePaths implements PathModel {
  readonly targetError = 0.0005;
  readonly batchPaths = 512;
  readonly figureCount: number;

  private readonly path: LognormalPath;
  private readonly forwards: Float64Array;
  private readonly closes: Float64Array;

  constructor(
    private readonly award: AveragedHurdle,
    private readonly market: FlatMarket,
  ) {
    const { price, volatility, rate, dividendYield } = market;
    this.figureCount = award.lastDay + 1;
    const years = Float64Array.from({ length: award.lastDay + 1 }, (_, day) => day / TRADING_DAYS_PER_YEAR);
    this.forwards = years.map((time) => price * Math.exp((rate - dividendYield) * time));
    this.closes = new Float64Array(years.length);
    this.path = new LognormalPath({
      clock: years.map((time) => volatility * volatility * time),
      logBarrier: this.forwards.map((forward) => Math.log(award.hurdle / forward)),
      firstDimension: 0,
    });
  }

  addPath(sampler: Sampler, sums: Float64Array): void {
    this.path.start(sampler);
    const day = this.dayMet();
    if (day === NEVER) return;
    const { price, rate } = this.market;
    const years = day / TRADING_DAYS_PER_YEAR;
    // The path is drawn with the share as numeraire, and this weight makes it risk-neutral again.
    const weight = this.forwards[day] / this.closes[day];
    sums[0] += (weight * Math.exp(-rate * years) * this.award.payoff(years, this.closes[day])) / price;
    sums[day] += weight;
  }

  /** An average cannot reach the hurdle unless one of its closes does, so only those windows are added up. */
  private dayMet(): number {
    const { path, closes, forwards } = this;
    const { hurdle, averagingDays, lastDay } = this.award;
    let lastAbove = path.firstCrossing(1, lastDay);
    while (lastAbove !== NEVER) {
      const firstDay = Math.max(lastAbove - averagingDays + 1, 1);
      let day = firstDay;
      for (let sum = 0; day <= lastDay && day < lastAbove + averagingDays; day++) {
        sum += closes[day] = forwards[day] * path.overForward(day);
        if (closes[day] >= hurdle) lastAbove = day;
        if (day - averagingDays >= firstDay) sum -= closes[day - averagingDays];
        if (day >= firstDay + averagingDays - 1 && sum >= hurdle * averagingDays) return day;
      }
      lastAbove = path.firstCrossing(day, lastDay);
    }
    return NEVER;
  }
}
