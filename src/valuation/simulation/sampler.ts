import { normalQuantile } from "../../numerics/normal";

/** The first dimensions of a path come from the lattice, so models put their weightiest draws there. */
const LATTICE_DIMENSIONS = 18;
/** Generates an extensible rank-1 lattice (Hickernell, Hong, L'Ecuyer and Lemieux 2000). */
const KOROBOV_MULTIPLIER = 17797;
const GOLDEN_RATIO_BITS = 0x9e3779b9 | 0;
const PER_UINT32 = 2 ** -32;

const CELL_BITS = 20;
const CELLS = 2 ** (32 - CELL_BITS);
/** The quantile bends too fast in the outermost cells to be interpolated, so there it is computed in full. */
const TAIL_CELLS = 16;
const quantiles = new Float64Array(CELLS + 1);

/** Keeps the draws of a rejected attempt apart from every dimension that a model uses. */
const RETRY_STRIDE = 2 ** 20;

/**
 * Random numbers addressed by batch, path and dimension rather than drawn in sequence. A model can skip the draws
 * it does not need, and a change of input moves no draw to another place, which keeps values smooth in the inputs.
 * Each batch is the same lattice under a fresh random shift, so batches are independent and unbiased.
 */
export class Sampler {
  private readonly generator = new Int32Array(LATTICE_DIMENSIONS);
  private readonly shifts = new Int32Array(LATTICE_DIMENSIONS);
  private batchKey = 0;
  private pathKey = 0;
  private latticeIndex = 0;

  constructor(private readonly seed: number) {
    if (quantiles[0] === 0) quantiles.forEach((_, cell) => (quantiles[cell] = normalQuantile(cell / CELLS)));
    this.generator[0] = 1;
    for (let dimension = 1; dimension < LATTICE_DIMENSIONS; dimension++) {
      this.generator[dimension] = Math.imul(this.generator[dimension - 1], KOROBOV_MULTIPLIER);
    }
  }

  startBatch(batch: number): void {
    this.batchKey = hash(hash(this.seed, 1), batch);
    this.shifts.forEach((_, dimension) => (this.shifts[dimension] = hash(this.batchKey, -1 - dimension)));
  }

  startPath(path: number): void {
    this.pathKey = hash(this.batchKey, path);
    this.latticeIndex = reverseBits(path);
  }

  /** Strictly between 0 and 1. */
  uniform(dimension: number): number {
    return toUniform(this.bits(dimension));
  }

  normal(dimension: number): number {
    const bits = this.bits(dimension);
    const cell = bits >>> CELL_BITS;
    if (cell < TAIL_CELLS || cell >= CELLS - TAIL_CELLS) return normalQuantile(toUniform(bits));
    const withinCell = (bits & ((1 << CELL_BITS) - 1)) / (1 << CELL_BITS);
    const rise = quantiles[cell + 1] - quantiles[cell];
    // The quantile x satisfies x'' = x * x'^2, which gives the bend that a straight line would miss.
    const bend = 0.5 * (quantiles[cell] + 0.5 * rise) * rise * (1 - withinCell);
    return quantiles[cell] + withinCell * rise * (1 - bend);
  }

  /** For 2 degrees of freedom or more, by Marsaglia and Tsang (2000). Uses `dimension` and the one after it. */
  chiSquared(degrees: number, dimension: number): number {
    const d = degrees / 2 - 1 / 3;
    const c = 1 / Math.sqrt(9 * d);
    for (let attempt = dimension; ; attempt += RETRY_STRIDE) {
      const x = this.normal(attempt);
      const root = 1 + c * x;
      const v = root * root * root;
      const u = this.uniform(attempt + 1);
      if (v > 0 && (u < 1 - 0.0331 * x * x * x * x || Math.log(u) < (x * x) / 2 + d * (1 - v + Math.log(v)))) {
        return 2 * d * v;
      }
    }
  }

  private bits(dimension: number): number {
    if (dimension >= LATTICE_DIMENSIONS) return hash(this.pathKey, dimension);
    const point = (Math.imul(this.latticeIndex, this.generator[dimension]) + this.shifts[dimension]) | 0;
    // The tent map keeps the point uniform and makes any payoff periodic, which is what a lattice integrates well.
    return (point << 1) ^ (point >> 31);
  }
}

function toUniform(bits: number): number {
  return ((bits >>> 0) + 0.5) * PER_UINT32;
}

/** MurmurHash3's finalizer on a key and a counter. */
function hash(key: number, counter: number): number {
  let bits = key ^ Math.imul(counter, GOLDEN_RATIO_BITS);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

function reverseBits(value: number): number {
  let reversed = 0;
  for (let rest = value, place = 31; rest > 0; rest >>>= 1, place--) reversed |= (rest & 1) << place;
  return reversed;
}
