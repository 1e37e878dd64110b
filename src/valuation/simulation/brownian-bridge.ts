import type { Sampler } from "./sampler";

/**
 * One Brownian path on numbered dates, drawn only where it is looked at. The last date is drawn first and every
 * other date halves a span between two coarser ones, so a date has the same value whichever others are asked for.
 */
export class BrownianBridge {
  readonly lastDate: number;
  /** The end of the span that a date halves. From any date, that is the longest jump to a coarser one. */
  readonly spanEnd: Int32Array;
  private readonly spanStart: Int32Array;
  private readonly endWeight: Float64Array;
  private readonly deviation: Float64Array;
  private readonly dimension: Int32Array;
  private readonly values: Float64Array;
  private readonly drawnForPath: Int32Array;
  private path = 0;
  private sampler!: Sampler;

  /** `clock` is the variance up to each date. Draws take the sampler's dimensions from `firstDimension` up. */
  constructor(
    readonly clock: Float64Array,
    private readonly firstDimension: number,
  ) {
    const lastDate = (this.lastDate = clock.length - 1);
    this.spanStart = new Int32Array(clock.length);
    this.spanEnd = new Int32Array(clock.length).fill(lastDate);
    this.endWeight = new Float64Array(clock.length);
    this.deviation = new Float64Array(clock.length);
    this.dimension = new Int32Array(clock.length);
    this.values = new Float64Array(clock.length);
    this.drawnForPath = new Int32Array(clock.length);
    this.halve(0, lastDate, 1);
  }

  /** The first dimension that the bridge leaves free. */
  get freeDimension(): number {
    return this.firstDimension + 2 * this.clock.length;
  }

  start(sampler: Sampler): void {
    const { lastDate } = this;
    this.sampler = sampler;
    this.drawnForPath[0] = this.drawnForPath[lastDate] = ++this.path;
    this.values[lastDate] = Math.sqrt(this.clock[lastDate]) * sampler.normal(this.firstDimension);
  }

  at(date: number): number {
    if (this.drawnForPath[date] !== this.path) this.draw(date);
    return this.values[date];
  }

  private draw(date: number): void {
    const { values, drawnForPath, path } = this;
    const start = this.spanStart[date];
    const end = this.spanEnd[date];
    if (drawnForPath[start] !== path) this.draw(start);
    if (drawnForPath[end] !== path) this.draw(end);
    const expected = values[start] + this.endWeight[date] * (values[end] - values[start]);
    values[date] = expected + this.deviation[date] * this.sampler.normal(this.dimension[date]);
    drawnForPath[date] = path;
  }

  /** Spans are ranked like a binary heap, so the longest take the first dimensions. */
  private halve(start: number, end: number, rank: number): void {
    if (end - start < 2) return;
    const { clock } = this;
    const date = middle(start, end);
    const weight = clock[end] > clock[start] ? (clock[date] - clock[start]) / (clock[end] - clock[start]) : 0;
    this.spanStart[date] = start;
    this.spanEnd[date] = end;
    this.endWeight[date] = weight;
    this.deviation[date] = Math.sqrt(weight * (clock[end] - clock[date]));
    this.dimension[date] = this.firstDimension + rank;
    this.halve(start, date, 2 * rank);
    this.halve(date, end, 2 * rank + 1);
  }
}

/** The date that halves a span. */
export function middle(start: number, end: number): number {
  return (start + end) >> 1;
}

/** The lowest of `levels` strictly inside each of the bridge's spans, kept at the span's middle date. */
export function lowestInSpans(levels: Float64Array): Float64Array {
  const lowest = new Float64Array(levels.length);
  const visit = (start: number, end: number): number => {
    if (end - start < 2) return Infinity;
    const date = middle(start, end);
    return (lowest[date] = Math.min(levels[date], visit(start, date), visit(date, end)));
  };
  visit(0, levels.length - 1);
  return lowest;
}
