import { BrownianBridge, lowestInSpans, middle } from "./brownian-bridge";
import type { Sampler } from "./sampler";

export const NEVER = -1;

/** A span is passed over when the chance of a crossing inside it is below e^-12, a few in a million. */
const NEGLIGIBLE_LOG_CHANCE = 12;
/** The same chance for a path whose end is not known, in deviations. */
const NEGLIGIBLE_DEVIATIONS = 4.5;
/** With no longer jump than this share of the term, the bridge carries nearly all of a CEV path's randomness. */
const LONGEST_CEV_JUMP = 1 / 12;

/**
 * The share price over its forward price, with the share as numeraire: a payoff is then valued as a fraction of a
 * share, which is bounded however high the volatility. Ask for dates in ascending order.
 */
export interface SharePath {
  start(sampler: Sampler): void;
  /** The first date from `from` to `until` on which the path is at or above the barrier, or `NEVER`. */
  firstCrossing(from: number, until: number): number;
  overForward(date: number): number;
}

export interface PathGrid {
  /** The variance up to each date. */
  readonly clock: Float64Array;
  /** The logarithm of the barrier over the forward price on each date. */
  readonly logBarrier: Float64Array;
  /** The sampler's dimensions before this one are the caller's. */
  readonly firstDimension: number;
}

export class LognormalPath implements SharePath {
  private readonly bridge: BrownianBridge;
  private readonly barrier: Float64Array;
  private readonly lowestBarrier: Float64Array;

  constructor({ clock, logBarrier, firstDimension }: PathGrid) {
    this.bridge = new BrownianBridge(clock, firstDimension);
    this.barrier = logBarrier.map((level, date) => level - clock[date] / 2);
    this.lowestBarrier = lowestInSpans(this.barrier);
  }

  start(sampler: Sampler): void {
    this.bridge.start(sampler);
  }

  firstCrossing(from: number, until: number): number {
    const { bridge, barrier, lowestBarrier } = this;
    const { clock, spanEnd } = bridge;
    for (let date = from; date <= until;) {
      const here = bridge.at(date);
      if (here >= barrier[date]) return date;
      if (date === until) break;
      let next = spanEnd[date];
      for (; next - date > 1; next = middle(date, next)) {
        // A bridge between gaps a and b under a level reaches it with probability exp(-2ab / variance).
        const level = lowestBarrier[middle(date, next)];
        const gaps = (level - here) * (level - bridge.at(next));
        if (here < level && 2 * gaps > NEGLIGIBLE_LOG_CHANCE * (clock[next] - clock[date])) break;
      }
      date = next;
    }
    return NEVER;
  }

  overForward(date: number): number {
    return Math.exp(this.bridge.at(date) + this.bridge.clock[date] / 2);
  }
}

/**
 * Constant elasticity of variance, for an elasticity below 1. With e = 1 - elasticity and the share as numeraire,
 * (price / forward)^e is e times a Bessel process of dimension 2 + 1/e, which can be jumped exactly over any span.
 * Paths absorbed at zero carry no weight under this measure, so none is drawn.
 */
export class CevPath implements SharePath {
  private readonly bridge: BrownianBridge;
  private readonly barrier: Float64Array;
  private readonly lowestBarrier: Float64Array;
  private readonly degrees: number;
  private readonly highChiSquared: number;
  private sampler!: Sampler;
  private date = 0;
  /** (price / forward)^exponent on `date`. */
  private radius = 1;

  constructor(
    { clock, logBarrier, firstDimension }: PathGrid,
    private readonly exponent: number,
  ) {
    this.bridge = new BrownianBridge(
      clock.map((variance) => variance * exponent * exponent),
      firstDimension,
    );
    this.barrier = logBarrier.map((level) => Math.exp(exponent * level));
    this.lowestBarrier = lowestInSpans(this.barrier);
    this.degrees = 1 + 1 / exponent;
    this.highChiSquared = this.degrees + NEGLIGIBLE_DEVIATIONS * Math.sqrt(2 * this.degrees);
  }

  start(sampler: Sampler): void {
    this.bridge.start(sampler);
    this.sampler = sampler;
    this.date = 0;
    this.radius = 1;
  }

  firstCrossing(from: number, until: number): number {
    if (from > until) return NEVER;
    while (this.date < from) this.jump(from, false);
    while (this.radius < this.barrier[this.date]) {
      if (this.date === until) return NEVER;
      this.jump(until, true);
    }
    return this.date;
  }

  overForward(date: number): number {
    while (this.date < date) this.jump(date, false);
    return this.radius ** (1 / this.exponent);
  }

  /** The length of a jump depends only on the path so far, or the jump would not be exact. */
  private jump(until: number, watchBarrier: boolean): void {
    const { bridge, date, radius } = this;
    const { clock } = bridge;
    const furthest = Math.min(until, date + LONGEST_CEV_JUMP * bridge.lastDate);
    let next = bridge.spanEnd[date];
    for (; next - date > 1; next = middle(date, next)) {
      if (next > furthest) continue;
      if (!watchBarrier) break;
      const variance = clock[next] - clock[date];
      const reach = radius + NEGLIGIBLE_DEVIATIONS * Math.sqrt(variance);
      const level = this.lowestBarrier[middle(date, next)];
      if (reach * reach + variance * this.highChiSquared < level * level) break;
    }
    const along = radius + bridge.at(next) - bridge.at(date);
    const across = this.sampler.chiSquared(this.degrees, bridge.freeDimension + 2 * next);
    this.radius = Math.sqrt(along * along + (clock[next] - clock[date]) * across);
    this.date = next;
  }
}
