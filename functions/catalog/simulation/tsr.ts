import { showPercent } from "../../../src/errors";
import { relativeTsr, tsrDistribution, type TsrMarket, type TsrTerms } from "../../../src/valuation/simulation/tsr";
import type { Progress } from "../../../src/workings";
import type { ResultCell } from "../../core/cells";
import { type CommonSettings, declare, valueAndDetails, type ValuesOf } from "../../core/declaration";
import { choice, number } from "../../core/kinds";
import { optional } from "../../core/parameter";
import { dividendYield, marketOf, price, rate, term } from "../common";
import { correlationOf, correlations } from "./correlation-matrix";
import { averagingDays, checkPaths, samplingSettings } from "./settings";
import { companies, payout } from "./tsr-tables";

/** With a matrix, a company costs about this many of the steps that the limit on paths counts. */
const COST_WITH_A_MATRIX = 8;

const parameters = {
  price: { ...price, description: "The issuer's share price at the valuation date." },
  term: { ...term, description: "Years from the valuation date to the end of the performance period." },
  rate,
  dividendYield: { ...dividendYield, description: "The issuer's annual dividend yield, like 1%." },
  companies,
  correlation: correlations,
  payout,
};

export const negativeCap = optional(
  number({
    label: "Cap if TSR is negative",
    description: "The highest payout when the issuer's own TSR is negative, like 100%.",
    unit: "percent",
    min: 0,
    max: 10,
  }),
  undefined,
);

export const valueCap = optional(
  number({
    label: "Value cap",
    description: "The most a unit can deliver, relative to today's share price, like 400%.",
    unit: "percent",
    min: 0,
    aboveMin: true,
    max: 50,
  }),
  undefined,
);

const settings = {
  averagingDays,
  negativeCap,
  valueCap,
  dividends: optional(
    choice({
      label: "Dividends",
      description: "accrued pays the period's dividends, reinvested, on the shares earned.",
      choices: ["none", "accrued"],
    }),
    "none",
  ),
  ...samplingSettings,
};

type Args = ValuesOf<typeof parameters>;
type Settings = ValuesOf<typeof settings> & CommonSettings;

/** An engine function, on the worksheet's arguments. */
function onArguments<Result>(
  engine: (terms: TsrTerms, market: TsrMarket, sampling: Settings, progress: Progress) => Result,
) {
  return (args: Args, given: Settings, progress: Progress): Result => {
    const { rows } = args.companies;
    checkPaths(given.paths, rows.length, "companies", typeof args.correlation === "number" ? 1 : COST_WITH_A_MATRIX);
    const { averagingDays, negativeCap, valueCap } = given;
    const payoutScale = [...args.payout.rows].sort((a, b) => a.percentile - b.percentile);
    const accruesDividends = given.dividends === "accrued";
    const names = rows.map((company) => company.name);
    const market = marketOf({ ...args, volatility: rows[0].volatility }, given);
    return engine(
      { termYears: args.term, payoutScale, averagingDays, negativeCap, valueCap, accruesDividends },
      { ...market, companies: rows, correlation: correlationOf(args.correlation, names) },
      given,
      progress,
    );
  };
}

const valuation = onArguments(relativeTsr);
const payouts = onArguments(tsrDistribution);

function distribution(args: Args, given: Settings, progress: Progress): ResultCell[][] {
  const { bands, expectedPayout } = payouts(args, given, progress);
  const rows = bands.map(({ fromPercentile, toPercentile, probability, averagePayout }, band) => {
    const [from, to] = [fromPercentile, toPercentile].map(showPercent);
    const label = band === 0 ? `Below ${to}` : band === bands.length - 1 ? `${from} and above` : `${from} to ${to}`;
    return [label, fromPercentile, toPercentile, probability, averagePayout ?? ""];
  });
  return [["Percentile", "From", "To", "Probability", "Average payout"], ...rows, ["All", 0, 1, 1, expectedPayout]];
}

export const TSR = declare({
  name: "TSR",
  category: "Valuation",
  summary: "Fair value of one unit that pays shares by the issuer's rank in total shareholder return.",
  purpose:
    "Values a relative-TSR award by simulating the returns of the issuer and its peers. The issuer's percentile " +
    "is the share of peers strictly below it. By default the standard error is at most 0.1% of the share price.",
  guide: "models/market-awards.md",
  parameters,
  settings,
  outputs: {
    ...valueAndDetails("Fair value per target unit.", valuation),
    error: { description: "Standard error of the value.", figure: (...call) => valuation(...call).standardError },
    payout: {
      description: "Risk-neutral expected payout, in shares per unit.",
      figure: (...call) => payouts(...call).expectedPayout,
    },
    distribution: {
      description: "The chance of ending in each stretch of the payout scale, and the average payout there.",
      table: distribution,
    },
  },
  examples: [
    {
      description: "Two shares if the issuer beats its one peer over three years, and nothing otherwise.",
      args: [
        50,
        3,
        0.04,
        0,
        [
          ["Name", "Volatility"],
          ["Issuer", 0.4],
          ["Peer", 0.3],
        ],
        0.5,
        [
          ["Percentile", "Payout"],
          [1, 2],
        ],
      ],
      result: 62.26,
      tolerance: 0.05,
      source: "the share leg of Margrabe's 1978 formula, 2 × 50 × N(0.3122)",
    },
  ],
});
