// Two methods that share nothing with the engine but the curves and the normal distribution.
import { accrued, variance } from "../../../../src/market/curve";
import { normalCdf, normalDensity } from "../../../../src/numerics/normal";
import { integrate } from "../../../../src/numerics/quadrature";

/**
 * Value and life with a multiple on a flat market, by the reflection principle. After vesting the option is an
 * up-and-out call with a rebate at the hit (Reiner and Rubinstein 1991), averaged over the leaving date.
 */
export function reflection({ price, strike, term, volatility, rate, dividendYield, vesting, intensity, multiple }) {
  const drift = rate - dividendYield - volatility ** 2 / 2;
  const [barrier, span] = [Math.log(multiple), term - vesting];

  /** The mean of e^(power·y) over paths from x that stay below the barrier and end above `from`. */
  const alive = (x, years, power, from) => {
    const deviation = volatility * Math.sqrt(years);
    const part = (start, logWeight) => {
      const centre = start + drift * years + power * deviation ** 2;
      const [low, high] = [(from - centre) / deviation, (barrier - centre) / deviation];
      const mass = low > 0 ? normalCdf(-low) - normalCdf(-high) : normalCdf(high) - normalCdf(low);
      return Math.exp(logWeight + power * (centre - (power * deviation ** 2) / 2) + Math.log(Math.max(mass, 0)));
    };
    return part(x, 0) - part(2 * barrier - x, (2 * drift * (barrier - x)) / volatility ** 2);
  };
  const vested = (x) => {
    if (x >= barrier) return [strike * Math.expm1(x), 0];
    if (span === 0) return [strike * Math.max(Math.expm1(x), 0), 0];
    const call = (years) => alive(x, years, 1, 0) - alive(x, years, 0, 0);
    const survival = (years) => alive(x, years, 0, -Infinity);
    const overTime = (f) => pieces((root) => 4 * span * root ** 3 * f(span * root ** 4), 0, 1, 12);
    const decay = rate + intensity;
    // The rebate's discount factor at the hit, integrated by parts.
    const flow = (years) => intensity * call(years) + (multiple - 1) * decay * (1 - survival(years));
    const atExpiry = call(span) + (multiple - 1) * (1 - survival(span));
    return [
      strike * (overTime((years) => Math.exp(-decay * years) * flow(years)) + Math.exp(-decay * span) * atExpiry),
      overTime((years) => Math.exp(-intensity * years) * survival(years)),
    ];
  };

  const [mean, deviation] = [Math.log(price / strike) + drift * vesting, volatility * Math.sqrt(vesting)];
  if (vesting === 0) return { value: vested(mean)[0], life: vested(mean)[1] };
  const kinks = [0, barrier].flatMap((x) => [-0.1, 0, 0.1].map((shift) => (x - mean) / deviation + shift));
  const cuts = [-7, ...kinks.filter((z) => z > -7 && z < 7 + deviation).sort((a, b) => a - b), 7 + deviation];
  const known = new Map();
  const vestedAt = (z) => known.get(z) ?? known.set(z, vested(mean + deviation * z)).get(z);
  const average = (index) =>
    cuts.slice(1).reduce((sum, to, cut) => {
      const count = Math.ceil((to - cuts[cut]) / 1.5);
      return sum + pieces((z) => normalDensity(z) * vestedAt(z)[index], cuts[cut], to, count);
    }, 0);
  return { value: Math.exp(-rate * vesting) * average(0), life: vesting + average(1) };
}

function pieces(f, from, to, count) {
  let sum = 0;
  const width = (to - from) / count;
  for (let piece = 0; piece < count; piece++) sum += integrate(f, from + piece * width, from + (piece + 1) * width, 8);
  return sum;
}

/**
 * Value and life by explicit finite differences on two uniform grids in log price, extrapolated. The strike is a
 * node, and so is every power of `levelRatio` times the strike. `holder(years, ratio)` gives the leaving intensity
 * (Infinity for exercise at once), and `optimal(years)` whether optimal exercise is open; both change only at `dates`.
 */
export function finiteDifferences(option, nodesPerDeviation) {
  const { market, term, levelRatio = Math.E } = option;
  const deviation = Math.sqrt(variance(market.volatility, 0, term));
  const carry = Math.abs(accrued(market.rate, 0, term) - accrued(market.dividendYield, 0, term));
  const wanted = Math.min(deviation, 4, (3 * deviation ** 2) / carry) / nodesPerDeviation;
  const spacing = Math.log(levelRatio) / Math.ceil(Math.log(levelRatio) / wanted);
  const reach = 5.5 * deviation + deviation ** 2 / 2 + 1.5 * carry;
  const [coarse, fine] = [1, 2].map((halving) => explicitGrid(option, spacing, reach, halving));
  // With optimal exercise the life's error is of first order and erratic, so extrapolating would not help.
  const life = option.optimal ? fine.life : (4 * fine.life - coarse.life) / 3;
  return { value: (4 * fine.value - coarse.value) / 3, life };
}

function explicitGrid({ market, strike, term, dates, holder, optimal }, coarseSpacing, reach, halving) {
  const h = coarseSpacing / halving;
  const today = Math.log(market.price / strike);
  const first = Math.floor((today - reach) / h);
  const size = Math.ceil((today + reach) / h) - first + 1;
  const ratios = Float64Array.from({ length: size }, (_, node) => Math.exp((first + node) * h));
  const payoffs = ratios.map((ratio) => strike * Math.max(ratio - 1, 0));
  const [values, lives] = [payoffs.slice(), new Float64Array(size)];
  const curveDates = Object.values(market).flatMap((level) => level.points?.map(({ years }) => years) ?? []);
  const edges = [...new Set([0, ...dates, ...curveDates].filter((years) => years < term))].sort((a, b) => b - a);

  let end = term;
  for (const start of edges) {
    const middle = (start + end) / 2;
    const rates = ratios.map((ratio) => (holder(middle, ratio * (1 - 1e-9)) + holder(middle, ratio * (1 + 1e-9))) / 2);
    const open = optimal?.(middle) ?? false;
    const steps = Math.ceil((3 * variance(market.volatility, start, end)) / coarseSpacing ** 2 + 1) * halving ** 2;
    const dt = (end - start) / steps;
    const stays = rates.map((intensity) => Math.exp(-intensity * dt));
    const floors = open ? payoffs : new Float64Array(size);
    stepBack({ down: 0, up: 0, discount: 1, dt: 0 }, stays.map(Math.ceil), floors, payoffs, values, lives);
    for (let step = steps - 1; step >= 0; step--) {
      const [from, to] = [start + step * dt, start + (step + 1) * dt];
      const interest = accrued(market.rate, from, to);
      const growth = Math.expm1(interest - accrued(market.dividendYield, from, to));
      const moving = variance(market.volatility, from, to) / h ** 2;
      const up = (growth - moving * Math.expm1(-h)) / (2 * Math.sinh(h));
      stepBack({ down: moving - up, up, discount: Math.exp(-interest), dt }, stays, floors, payoffs, values, lives);
    }
    end = start;
  }

  // A cubic through the four nearest nodes that do not straddle a change in the holder's behaviour.
  const position = today / h - first;
  const behaviourOf = (cell) => holder(1e-12, Math.sqrt(ratios[cell] * ratios[cell + 1]));
  const cell = Math.floor(position);
  const base =
    cell - (behaviourOf(cell + 1) !== behaviourOf(cell) ? 2 : behaviourOf(cell - 1) !== behaviourOf(cell) ? 0 : 1);
  const nodes = [base, base + 1, base + 2, base + 3];
  const weightOf = (node) =>
    nodes.reduce((w, other) => (other === node ? w : (w * (position - other)) / (node - other)), 1);
  const at = (column) => nodes.reduce((sum, node) => sum + weightOf(node) * column[node], 0);
  return { value: at(values), life: at(lives) };
}

function stepBack({ down, up, discount, dt }, stays, floors, payoffs, values, lives) {
  const flat = 1 - down - up;
  let valueBelow = values[0];
  let lifeBelow = lives[0];
  for (let node = 1; node < values.length - 1; node++) {
    const held = discount * (down * valueBelow + flat * values[node] + up * values[node + 1]);
    const life = dt + down * lifeBelow + flat * lives[node] + up * lives[node + 1];
    const exercised = floors[node] > 0 && floors[node] > held;
    valueBelow = values[node];
    lifeBelow = lives[node];
    values[node] = exercised ? payoffs[node] : stays[node] * held + (1 - stays[node]) * payoffs[node];
    lives[node] = exercised ? 0 : stays[node] * life;
  }
}
