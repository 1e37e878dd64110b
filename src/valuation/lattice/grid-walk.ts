import { accrued, variance } from "../../market/curve";
import { isFlat, type Market } from "../../market/market";
import { buildGrid, columns, expectation, type Grid } from "./grid";
import type { Mesh, Spell } from "./mesh";
import { intensityAt, type LatticeModel, type NodeRule } from "./rule";
import { type Equation, STAGE, Stepper } from "./stepper";

export type Measure = "value" | "life";

/** Forward figures over one step, per year. */
interface Forwards {
  readonly rate: number;
  readonly growth: number;
  readonly halfVariance: number;
}

/** A model's value or expected life on one grid, with each panel of price and of time cut into `cuts` parts. */
export function solveOnGrid(model: LatticeModel, market: Market, mesh: Mesh, cuts: number, measure: Measure): number {
  const grid = buildGrid(mesh.edges, cuts, market.price);
  const [payoffs, intensities] = columns(2, grid.size);
  for (let node = 0; node < grid.size; node++) payoffs[node] = Math.max(grid.prices[node] - model.strike, 0);
  const value = new Stepper(grid);
  const life = measure === "life" ? new Stepper(grid) : undefined;
  value.values.set(payoffs);
  const flat = isFlat(market);

  for (const spell of mesh.spells) {
    const floor = spell.rule.optimal ? payoffs : undefined;
    fillIntensities(grid, spell.rule, intensities);
    for (let node = 0; node < grid.size; node++) {
      if (intensities[node] === Infinity || (floor && value.values[node] < floor[node])) {
        value.values[node] = payoffs[node];
        if (life) life.values[node] = 0;
      }
    }

    const dates = stepDates(spell, cuts);
    for (let step = 1; step < dates.length; step++) {
      if (step === 1 || !flat) {
        const forwards = forwardsOver(market, dates[step], dates[step - 1]);
        fillEquation(value.equation, grid, intensities, forwards, payoffs);
        if (life) fillEquation(life.equation, grid, intensities, { ...forwards, rate: 0 });
      }
      const stageYears = STAGE * (dates[step - 1] - dates[step]);
      value.eliminateFirstStage(stageYears);
      value.substitute(value.halfway, floor);
      value.eliminateSecondStage(stageYears);
      value.substitute(value.values, floor);
      if (!life) continue;
      life.eliminateFirstStage(stageYears);
      substituteLife(life, life.halfway, grid, floor && value.halfway, model.strike);
      life.eliminateSecondStage(stageYears);
      substituteLife(life, life.values, grid, floor && value.values, model.strike);
    }
  }

  // Nothing happens before vesting, so that stretch is one exact step, however short it is.
  const { vestingYears } = model;
  const interest = accrued(market.rate, 0, vestingYears);
  const spread = variance(market.volatility, 0, vestingYears);
  const mean = interest - accrued(market.dividendYield, 0, vestingYears) - spread / 2;
  const atVesting = expectation(grid, (life ?? value).values, mean, Math.sqrt(spread));
  return life ? vestingYears + atVesting : atVesting * Math.exp(-interest - model.preVestExitIntensity * vestingYears);
}

/** Backward through a spell, evenly in the square root of time, as that is how a kink at its end spreads. */
function stepDates({ fromYears, toYears, panels }: Spell, cuts: number): number[] {
  const dates = [toYears];
  for (let panel = 0; panel < panels - 1e-6; panel++) {
    const width = Math.min(1, panels - panel) / cuts;
    for (let cut = 1; cut <= cuts; cut++) {
      const root = (panel + cut * width) / panels;
      dates.push(toYears - (toYears - fromYears) * root * root);
    }
  }
  return dates;
}

function forwardsOver(market: Market, fromYears: number, toYears: number): Forwards {
  const years = Math.max(toYears - fromYears, Number.MIN_VALUE);
  const rate = accrued(market.rate, fromYears, toYears) / years;
  return {
    rate,
    growth: rate - accrued(market.dividendYield, fromYears, toYears) / years,
    halfVariance: variance(market.volatility, fromYears, toYears) / years / 2,
  };
}

/** A node on the edge of two bands takes each one's share, so it is exercised at once if either is. */
function fillIntensities(grid: Grid, rule: NodeRule, intensities: Float64Array): void {
  const { size, prices, shareBelow, shareAbove } = grid;
  let below = intensityAt(rule, prices[0]);
  intensities[0] = below;
  for (let node = 1; node < size - 1; node++) {
    const above = intensityAt(rule, (prices[node] + prices[node + 1]) / 2);
    intensities[node] = (below * shareBelow[node] + above * shareAbove[node]) / (shareBelow[node] + shareAbove[node]);
    below = above;
  }
  intensities[size - 1] = below;
}

/** Leavers take `payoffs`. Without them, the income is the year of life that each year of holding adds. */
function fillEquation(
  equation: Equation,
  { size, shareBelow, shareAbove, downFactor, upFactor }: Grid,
  intensities: Float64Array,
  { rate, growth, halfVariance }: Forwards,
  payoffs?: Float64Array,
): void {
  const { down, up, decay, income } = equation;
  let top = size - 1;
  while (top > 0 && intensities[top - 1] === Infinity) top--;
  equation.top = top;
  for (let node = 0; node < top; node++) {
    const intensity = intensities[node];
    if (intensity === Infinity) {
      down[node] = up[node] = decay[node] = income[node] = 0;
      continue;
    }
    const [driftBelow, driftAbove] = [growth * shareBelow[node], growth * shareAbove[node]];
    // Where the drift outruns the volatility, just enough variance is added to keep both rates positive.
    const diffusion = Math.max(halfVariance, driftBelow, -driftAbove);
    down[node] = (diffusion - driftBelow) * downFactor[node];
    up[node] = (diffusion + driftAbove) * upFactor[node];
    decay[node] = down[node] + up[node] + intensity + rate;
    income[node] = payoffs ? intensity * payoffs[node] : 1;
  }
}

/**
 * Finishes a stage of the life, which ends where `optimalValues` shows exercise. The value barely feels where that
 * boundary lies within a cell, but the life does, so it is placed between the nodes.
 */
function substituteLife(
  life: Stepper,
  into: Float64Array,
  { prices }: Grid,
  optimalValues: Float64Array | undefined,
  strike: number,
): void {
  if (!optimalValues) return life.substitute(into);
  const { offset, carry } = life;
  const { top } = life.equation;
  const premium = (node: number): number => optimalValues[node] - (prices[node] - strike);
  let first = 2;
  while (first < top && premium(first) > 0) first++;

  // The premium over intrinsic value is a parabola whose vertex is the boundary.
  const [lower, middle] = [(prices[first - 2] + prices[first - 1]) / 2, (prices[first - 1] + prices[first]) / 2];
  const lowerSlope = (premium(first - 1) - premium(first - 2)) / (prices[first - 1] - prices[first - 2]);
  const middleSlope = -premium(first - 1) / (prices[first] - prices[first - 1]);
  const beyond = middleSlope > lowerSlope ? (middleSlope * (middle - lower)) / (lowerSlope - middleSlope) : 0;
  const boundary = Math.min(middle + Math.max(beyond, 0), prices[Math.min(first + 1, top)]);
  const last = boundary > prices[first] ? first : first - 1;

  for (let node = top - 1; node >= 0; node--) {
    if (node === last && premium(node - 2) > 0) {
      into[node] = offset[node] / (1 + (carry[node] * (prices[node + 1] - boundary)) / (boundary - prices[node]));
    } else into[node] = premium(node) > 0 ? offset[node] + carry[node] * into[node + 1] : 0;
  }
}
