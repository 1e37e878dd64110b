import { isWeekend } from "../../src/dates/serial";
import { normalQuantile } from "../../src/numerics/normal";

/** Uniform draws strictly between 0 and 1 (Park and Miller's generator). */
export function seededRandom(seed) {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

export function weekdays(from, count) {
  const days = [];
  for (let day = from; days.length < count; day++) if (!isWeekend(day)) days.push(day);
  return days;
}

/** Lognormal daily prices from 50, one array per volatility, with one correlation between every pair. */
export function simulatePrices(count, volatilities, { correlation = 0, seed = 718 } = {}) {
  const random = seededRandom(seed);
  const paths = volatilities.map(() => [50]);
  for (let day = 1; day < count; day++) {
    const market = Math.sqrt(correlation) * normalQuantile(random());
    paths.forEach((path, company) => {
      const shock = market + Math.sqrt(1 - correlation) * normalQuantile(random());
      path.push(path[day - 1] * Math.exp((volatilities[company] / Math.sqrt(252)) * shock));
    });
  }
  return paths;
}
