import { InputError, showNumber } from "../../../src/errors";
import { tradingDaysIn } from "../../../src/valuation/simulation/averaging";
import { type HurdleOption, type HurdleValuation, priceHurdle } from "../../../src/valuation/simulation/hurdle";
import type { Progress } from "../../../src/workings";
import type { ResultCell } from "../../core/cells";
import { type CommonSettings, declare, valueAndDetails, type ValuesOf } from "../../core/declaration";
import { choice } from "../../core/kinds";
import { optional } from "../../core/parameter";
import { flatDividendYield, flatRate, flatVolatility, marketOf, price, strike, term } from "../common";
import { averagingDays, checkPaths, samplingSettings } from "./settings";

/** `output=distribution` cuts the term into this many equal parts. */
const HURDLE_INTERVALS = 10;
/** A daily close costs about as much as this many of the steps that the limit on paths counts. */
const COST_OF_A_DAY = 4;

const parameters = {
  price,
  hurdle: { ...price, label: "Hurdle", description: "The share price that must be reached." },
  term: { ...term, description: "Years allowed for reaching the hurdle." },
  volatility: flatVolatility,
  rate: flatRate,
  dividendYield: optional(flatDividendYield, 0),
};

const settings = {
  averagingDays,
  strike: optional({ ...strike, description: "Makes the award an option with this exercise price." }, undefined),
  expiry: optional(
    { ...term, label: "Expiry", description: "With a strike: years from the grant until the option expires." },
    undefined,
    "the term",
  ),
  exercise: optional(
    choice({
      label: "Exercise",
      description: "With a strike: exercise at expiry, midway from vesting to expiry, or on vesting.",
      choices: ["expiry", "midpoint", "vesting"],
    }),
    undefined,
    "expiry",
  ),
  ...samplingSettings,
};

type Args = ValuesOf<typeof parameters>;
type Settings = ValuesOf<typeof settings> & CommonSettings;

function optionOf(termYears: number, { strike, expiry, exercise }: Settings): HurdleOption | undefined {
  if (strike === undefined) {
    if (expiry === undefined && exercise === undefined) return undefined;
    const name = expiry === undefined ? "exercise" : "expiry";
    throw new InputError(`the setting ${name} applies only to an option. Add the setting strike, or remove it.`);
  }
  if (expiry !== undefined && expiry < termYears) {
    throw new InputError(
      `the setting expiry is ${showNumber(expiry)} years, but must be at least the term of ` +
        `${showNumber(termYears)} years. Both are in years from the grant.`,
    );
  }
  return { strike, expiryYears: expiry ?? termYears, exercise: exercise ?? "expiry" };
}

function valuation(args: Args, given: Settings, progress: Progress): HurdleValuation {
  const { averagingDays } = given;
  if (averagingDays) checkPaths(given.paths, tradingDaysIn(args.term, averagingDays), "trading days", COST_OF_A_DAY);
  const terms = { hurdle: args.hurdle, termYears: args.term, averagingDays, option: optionOf(args.term, given) };
  return priceHurdle(terms, marketOf(args, given), given, progress);
}

function servicePeriod(args: Args, given: Settings, progress: Progress): number {
  const { serviceYears } = valuation(args, given, progress);
  if (serviceYears !== undefined) return serviceYears;
  throw new InputError(
    `hurdle is ${showNumber(args.hurdle)}, which the price does not reach within the term on any path, so there is ` +
      "no derived service period. Check the hurdle, the term and the volatility.",
  );
}

function distribution(args: Args, given: Settings, progress: Progress): ResultCell[][] {
  const { chanceBy, probability } = valuation(args, given, progress);
  const intervals = Array.from({ length: HURDLE_INTERVALS }, (_, interval) => {
    const [from, to] = [interval, interval + 1].map((edge) => args.term * (edge / HURDLE_INTERVALS));
    const label = `${[from, to].map((years) => Number(years.toFixed(3))).join(" to ")} years`;
    return [label, from, to, chanceBy(to) - (interval === 0 ? 0 : chanceBy(from))];
  });
  return [["Hurdle met", "From year", "To year", "Probability"], ...intervals, ["Never", "", "", 1 - probability]];
}

export const HURDLE = declare({
  name: "HURDLE",
  category: "Valuation",
  summary: "Fair value of one share that vests when the price first reaches a hurdle.",
  purpose:
    "Values a price-target award, and derives the service period over which it is expensed. The award is one " +
    "share, or with the setting strike one option. Without averaging the value is exact; with it, simulated.",
  guide: "models/market-awards.md",
  parameters,
  settings,
  outputs: {
    ...valueAndDetails("Fair value per unit.", valuation),
    service: {
      description: "Derived service period in years: the median time to the hurdle on paths that reach it.",
      figure: servicePeriod,
    },
    probability: {
      description: "Risk-neutral chance that the hurdle is met within the term.",
      figure: (...call) => valuation(...call).probability,
    },
    error: {
      description: "Standard error of the value, which is 0 without averaging.",
      figure: (...call) => valuation(...call).standardError,
    },
    distribution: {
      description: "The chance that the hurdle is first met in each tenth of the term, and that it never is.",
      table: distribution,
    },
  },
  examples: [
    {
      description: "A share that vests if the price goes from 20 to 45 within five years.",
      args: [20, 45, 5, 0.66, 0.04],
      result: 16.58,
      tolerance: 0.005,
      source: "the closed form for a payment at first passage, Reiner and Rubinstein 1991",
    },
  ],
});
