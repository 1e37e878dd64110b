import { showPercent } from "../../errors";
import type { Progress, Valuation, Working } from "../../workings";
import { Sampler } from "./sampler";

export const DEFAULT_SEED = 1;
export const MAX_PATHS = 10_000_000;
/** Enough independent batches for their spread to be a sound standard error. */
const MIN_BATCHES = 64;
/** Aiming under the target leaves room for the noise in the error's own estimate. */
const AIM = 0.9;
/** A wish for fewer further batches than this share is not followed up. */
const GROWTH_SLACK = 1e-3;

export interface Sampling {
  /** Left out, paths are added until the model's target error is met. */
  readonly paths?: number;
  readonly seed?: number;
}

export interface SimulatedValuation extends Valuation {
  readonly standardError: number;
}

export interface PathModel {
  /** How many figures a path contributes to. The first is the value per unit of share price. */
  readonly figureCount: number;
  /** The standard error wanted of the first figure. */
  readonly targetError: number;
  /** A power of two, at which the lattice is evenly spread. */
  readonly batchPaths: number;
  /** Adds one path's figures to `sums`. `path` counts from 0 in each batch. */
  addPath(sampler: Sampler, sums: Float64Array, path: number): void;
}

export interface Estimate {
  readonly means: Float64Array;
  readonly errors: Float64Array;
  readonly paths: number;
  readonly seed: number;
  readonly warnings: readonly string[];
}

/** The mean of each figure and its standard error. Memory does not depend on the number of paths. */
export function estimate(model: PathModel, { paths, seed = DEFAULT_SEED }: Sampling, progress?: Progress): Estimate {
  const { figureCount, targetError, batchPaths } = model;
  const sampler = new Sampler(seed);
  const batches = new BatchMeans(figureCount);
  const sums = new Float64Array(figureCount);
  const batchesNeeded = (count: number): number =>
    paths === undefined
      ? Math.min(count * (batches.error(0, count) / (AIM * targetError)) ** 2, MAX_PATHS / batchPaths)
      : 0;

  // The count is a real number and the last batch counts in part, so that the mean is continuous in it.
  let count = Math.max(MIN_BATCHES, Math.ceil((paths ?? 0) / batchPaths));
  if (paths !== undefined) count = Math.min(count, paths);
  let pathsRun = 0;
  let fractionDone = 0;
  while (batches.size < count) {
    const size = paths === undefined ? batchPaths : Math.ceil((paths - pathsRun) / (count - batches.size));
    sampler.startBatch(batches.size);
    sums.fill(0);
    for (let path = 0; path < size; path++) {
      sampler.startPath(path);
      model.addPath(sampler, sums, path);
    }
    batches.add(sums, size);
    pathsRun += size;

    const needed = batchesNeeded(Math.min(count, batches.size));
    if (batches.size >= count && needed > count * (1 + GROWTH_SLACK)) count = needed;
    fractionDone = Math.max(fractionDone, Math.min(1, batches.size / Math.max(count, needed)));
    progress?.(batches.size < count ? fractionDone : 1);
  }

  const errors = sums.map((_, figure) => batches.error(figure, count));
  const tooNoisy = `The standard error is above ${showPercent(targetError)} of the share price.`;
  const remedy = paths === undefined ? "The limit on paths was reached." : "Leave out paths to have enough added.";
  return {
    means: sums.map((_, figure) => batches.mean(figure, count)),
    errors,
    paths: pathsRun,
    seed,
    warnings: errors[0] > targetError ? [`${tooNoisy} ${remedy}`] : [],
  };
}

/** The rows that every simulated value shows in its details. */
export function samplingWorkings(standardError: number, run: Estimate | undefined): Working[] {
  return [
    ["Standard error", standardError],
    ["Paths", run?.paths ?? ""],
    ["Seed", run?.seed ?? ""],
  ];
}

/** Running moments of batch means, taken about the first batch so that a small variance is not lost to rounding. */
class BatchMeans {
  size = 0;
  private readonly origin: Float64Array;
  private readonly last: Float64Array;
  private readonly sum: Float64Array;
  private readonly sumOfSquares: Float64Array;

  constructor(figureCount: number) {
    this.origin = new Float64Array(figureCount);
    this.last = new Float64Array(figureCount);
    this.sum = new Float64Array(figureCount);
    this.sumOfSquares = new Float64Array(figureCount);
  }

  add(sums: Float64Array, paths: number): void {
    for (let figure = 0; figure < sums.length; figure++) {
      if (this.size === 0) this.origin[figure] = sums[figure] / paths;
      const offset = sums[figure] / paths - this.origin[figure];
      this.last[figure] = offset;
      this.sum[figure] += offset;
      this.sumOfSquares[figure] += offset * offset;
    }
    this.size++;
  }

  /** `count` may fall short of `size` by part of the last batch. */
  mean(figure: number, count: number): number {
    return this.origin[figure] + (this.sum[figure] - (this.size - count) * this.last[figure]) / count;
  }

  error(figure: number, count: number): number {
    if (count <= 1) return 0;
    const squares = this.sumOfSquares[figure] - (this.size - count) * this.last[figure] ** 2;
    const spread = squares - count * (this.mean(figure, count) - this.origin[figure]) ** 2;
    return Math.sqrt(Math.max(spread, 0) / (count - 1) / count);
  }
}
