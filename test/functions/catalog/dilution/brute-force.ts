import { gaussLegendre } from "../../../../src/numerics/quadrature";
import { findRoot } from "../../../../src/numerics/roots";
import { callValue } from "../../../../src/valuation/black-scholes";

/**
 * Each tranche's value for a known equity, by following every exercise history with its exact share count and
 * integrating between the exact thresholds: no grid and no interpolation. Tranches are [options, strike, term],
 * sorted by term and then strike. With two it is the two-tranche result as Bodurtha sets it out.
 */
export function bruteForce({ equity, volatility, rate, dividendYield, shares, tranches }, points = 20) {
  const { nodes, weights } = gaussLegendre(points);
  const thresholds = new Map();
  const totalOf = (first, values) => values.reduce((sum, value, at) => sum + value * tranches[first + at][0], 0);

  /** The values of the tranches from `first` on, `now` being the expiry of the one before. */
  function valuesFrom(first, now, value, count) {
    if (first === tranches.length) return [];
    const [options, strike, term] = tranches[first];
    const years = term - now;
    const deviation = volatility * Math.sqrt(years);
    const discount = Math.exp(-rate * years);
    const forward = value * Math.exp((rate - dividendYield) * years);
    if (first === tranches.length - 1) {
      return [(count / (count + options)) * callValue((forward * discount) / count, strike * discount, deviation)];
    }

    const expiring = tranches.filter((tranche) => tranche[2] === term);
    const next = first + expiring.length;
    const settle = (exercising, at) => {
      const issued = expiring.slice(0, exercising).reduce((sum, [m]) => sum + m, 0);
      const paid = expiring.slice(0, exercising).reduce((sum, [m, x]) => sum + m * x, 0);
      const later = valuesFrom(next, term, at, count + issued);
      return { later, price: (at + paid - totalOf(next, later)) / (count + issued) };
    };
    const key = `${first} ${count}`;
    if (!thresholds.has(key)) {
      const search = { low: Math.log(equity) - 30, high: Math.log(equity) + 30, tolerance: 1e-10, unknown: "V" };
      const solve = ([, x], at) => findRoot((log) => Math.log(settle(at + 1, Math.exp(log)).price / x), search);
      thresholds.set(key, expiring.map(solve));
    }
    const shocks = thresholds.get(key).map((log) => (log - Math.log(forward)) / deviation + deviation / 2);

    const [low, high] = [-6.5, 6.5 + deviation];
    const cuts = [low, deviation / 2, high, ...shocks.filter((z) => z > low && z < high)].sort((a, b) => a - b);
    const values = tranches.slice(first).map(() => 0);
    for (let piece = 1; piece < cuts.length; piece++) {
      const half = (cuts[piece] - cuts[piece - 1]) / 2;
      nodes.forEach((node, index) => {
        const z = cuts[piece - 1] + half * (1 + node);
        const weight = (discount * half * weights[index] * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
        const exercising = shocks.findLastIndex((shock) => z > shock) + 1;
        const { later, price } = settle(exercising, forward * Math.exp(deviation * z - deviation ** 2 / 2));
        const payoffs = [...expiring.map(([, x], at) => (at < exercising ? price - x : 0)), ...later];
        payoffs.forEach((payoff, at) => (values[at] += weight * payoff));
      });
    }
    return values;
  }

  const priceAt = (value) => (value - totalOf(0, valuesFrom(0, 0, value, shares))) / shares;
  const values = valuesFrom(0, 0, equity, shares);
  const price = (equity - totalOf(0, values)) / shares;
  const elasticity = (priceAt(equity * (1 + 1e-4)) - priceAt(equity * (1 - 1e-4))) / (2e-4 * price);
  return { values, price, shareVolatility: volatility * elasticity };
}
