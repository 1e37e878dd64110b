import { type LatticeModel, SLACK } from "./rule";
import { firstStepFrom, type Tree } from "./tree";

/** Shown each step's values by number of up-moves, from expiry back to the grant. The array is reused. */
export type StepObserver = (step: number, values: Float64Array) => void;

/** A run of one step's nodes that share a rule. */
interface Run {
  readonly step: number;
  readonly first: number;
  readonly last: number;
  /** The probability of still holding the option after this step. */
  readonly stay: number;
  readonly vested: boolean;
  readonly optimal: boolean;
}

/** The value of a model on a tree. */
export function treeValue(model: LatticeModel, tree: Tree, observe?: StepObserver): number {
  return walk(model, tree, undefined, observe);
}

/** The expected years to exercise, exit or expiry of an option that vests. */
export function treeLife(model: LatticeModel, tree: Tree): number {
  const lives = new Float64Array(tree.steps + 1);
  walk({ ...model, preVestExitIntensity: 0 }, tree, lives);
  return lives[0];
}

function walk(model: LatticeModel, tree: Tree, lives?: Float64Array, observe?: StepObserver): number {
  const { steps, years, lowest, highest, prices } = tree;
  const payoffs = prices.map((price) => Math.max(price - model.strike, 0));
  const values = new Float64Array(steps + 1);
  const vestingStep = firstStepFrom(tree, model.vestingYears);
  for (let ups = lowest[steps]; ups <= highest[steps]; ups++) values[ups] = payoffs[2 * ups];
  observe?.(steps, values);

  for (let step = steps - 1; step >= 0; step--) {
    // Where the band's edge reads a node that the step after left out, its intrinsic value stands in.
    const offset = steps - step - 1;
    for (let ups = lowest[step]; ups < lowest[step + 1]; ups++) values[ups] = payoffs[offset + 2 * ups];
    for (let ups = highest[step] + 1; ups > highest[step + 1]; ups--) values[ups] = payoffs[offset + 2 * ups];

    const stepYears = years[step + 1] - years[step];
    const vested = step >= vestingStep;
    const { bands, optimal } = vested
      ? model.ruleAt(years[step])
      : { bands: [{ fromPrice: 0, intensity: model.preVestExitIntensity }], optimal: false };
    let first = lowest[step];
    for (let band = 0; band < bands.length; band++) {
      const last = band + 1 < bands.length ? lastBelow(tree, step, bands[band + 1].fromPrice) : highest[step];
      if (last < first) continue;
      const { intensity } = bands[band];
      const run = { step, first, last, stay: intensity === 0 ? 1 : Math.exp(-intensity * stepYears), vested, optimal };
      if (lives) rollBackLives(tree, run, payoffs, values, lives);
      rollBackValues(tree, run, payoffs, values);
      first = last + 1;
    }
    observe?.(step, values);
  }
  return values[0];
}

/** The most up-moves at a step that leave the price below `price`. */
function lastBelow({ prices, steps, move, highest }: Tree, step: number, price: number): number {
  const level = (Math.log(price / prices[steps]) - SLACK) / move;
  return Math.min(highest[step], Math.ceil((level + step) / 2) - 1);
}

function rollBackValues(tree: Tree, run: Run, payoffs: Float64Array, values: Float64Array): void {
  const { step, first, last, stay, optimal } = run;
  const upWeight = stay * tree.discount[step] * tree.upProbability[step];
  const downWeight = stay * tree.discount[step] - upWeight;
  const leave = run.vested ? 1 - stay : 0;
  let below = values[first];
  for (let ups = first, level = tree.steps - step + 2 * first; ups <= last; ups++, level += 2) {
    const above = values[ups + 1];
    const payoff = payoffs[level];
    const held = downWeight * below + upWeight * above + leave * payoff;
    values[ups] = optimal && payoff > held ? payoff : held;
    below = above;
  }
}

/** Call before `rollBackValues`, while `values` still holds the step after. */
function rollBackLives(tree: Tree, run: Run, payoffs: Float64Array, values: Float64Array, lives: Float64Array): void {
  const { step, first, last, stay, optimal } = run;
  const up = tree.upProbability[step];
  const stepYears = tree.years[step + 1] - tree.years[step];
  for (let ups = first; ups <= last; ups++) {
    const held = tree.discount[step] * (up * values[ups + 1] + (1 - up) * values[ups]);
    const exercised = optimal && payoffs[tree.steps - step + 2 * ups] > held * (1 + 1e-12);
    lives[ups] = exercised ? 0 : stay * (stepYears + up * lives[ups + 1] + (1 - up) * lives[ups]);
  }
}
