import { isWeekend, type Serial } from "../../src/dates/serial";
import { normalQuantile } from "../../src/numerics/normal";
import type { ImportedPrices } from "./prices";

interface Randomness {
  /** Between every pair of companies. */
  readonly correlation?: number;
  readonly seed?: number;
}

export const EXAMPLE_SOURCE = "Example prices";
const FIRST_PRICE = 50;
const TRADING_DAYS = 252;

/** Made-up prices for "Load the example": every weekday in the period, to the cent, the same every time. */
export function examplePrices(
  volatilityByName: Readonly<Record<string, number>>,
  { from, to, ...randomness }: Randomness & { readonly from: Serial; readonly to: Serial },
): ImportedPrices {
  const names = Object.keys(volatilityByName);
  const dates = weekdays(from, to - from + 1).filter((date) => date <= to);
  const paths = simulatePrices(dates.length, Object.values(volatilityByName), randomness);
  return {
    companies: names.map((name) => ({ name, source: `${EXAMPLE_SOURCE}, ${name}` })),
    grid: [
      ["Date", ...names],
      ...dates.map((date, day) => [date, ...paths.map((path) => Number(path[day].toFixed(2)))]),
    ],
  };
}

/** Uniform draws strictly between 0 and 1 (Park and Miller's generator). */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

export function weekdays(from: Serial, count: number): Serial[] {
  const days: Serial[] = [];
  for (let day = from; days.length < count; day++) if (!isWeekend(day)) days.push(day);
  return days;
}

/** Lognormal daily prices, one array for each volatility. */
export function simulatePrices(
  count: number,
  volatilities: readonly number[],
  { correlation = 0, seed = 718 }: Randomness = {},
): number[][] {
  const random = seededRandom(seed);
  const paths = volatilities.map(() => [FIRST_PRICE]);
  for (let day = 1; day < count; day++) {
    const market = Math.sqrt(correlation) * normalQuantile(random());
    paths.forEach((path, company) => {
      const shock = market + Math.sqrt(1 - correlation) * normalQuantile(random());
      path.push(path[day - 1] * Math.exp((volatilities[company] / Math.sqrt(TRADING_DAYS)) * shock));
    });
  }
  return paths;
}
