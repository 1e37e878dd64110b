import type { Capital, ShareMarket } from "../../../src/valuation/dilution";
import {
  compareTranches,
  type Convention,
  dilutedTranches,
  dilutedValues,
} from "../../../src/valuation/dilution/value";
import { type CommonSettings, declare, type ValuesOf } from "../../core/declaration";
import { column, table, totalWarnings } from "../../tables";
import { dividendYield, price, rate, strike, term } from "../common";
import { checkDilution, options, shareMarketOf, shares, tradedVolatility } from "./capital";

export const MAX_TRANCHES = 500;

export const TRANCHE_COLUMNS = {
  options: column(options, [
    "Number",
    "Number of options",
    "Number outstanding",
    "Options outstanding",
    "Outstanding",
    "Quantity",
    "Shares",
    "Number of shares",
  ]),
  strike: column(strike, [
    "Strike price",
    "Exercise price",
    "Average exercise price",
    "Weighted average exercise price",
    "WAEP",
  ]),
  termYears: column(term, [
    "Years",
    "Life",
    "Maturity",
    "Expected term",
    "Expected life",
    "Remaining life",
    "Remaining term",
    "Remaining contractual life",
    "Remaining contractual term",
    "Weighted average remaining life",
    "Weighted average remaining contractual life",
    "Weighted average remaining contractual term",
  ]),
};

const trancheParameters = {
  price,
  volatility: tradedVolatility,
  rate,
  dividendYield,
  shares,
  tranches: table({
    label: "Tranches",
    description: "A table with Options, Strike and Term (years) columns, one row per tranche, in any order.",
    columns: TRANCHE_COLUMNS,
    maxRows: MAX_TRANCHES,
  }),
};

function inputsOf(args: ValuesOf<typeof trancheParameters>, given: CommonSettings): [Capital, ShareMarket, Convention] {
  const tranches = args.tranches.rows;
  const optionCount = tranches.reduce((sum, tranche) => sum + tranche.options, 0);
  checkDilution(args.shares, optionCount);
  return [{ shares: args.shares, tranches }, shareMarketOf(args, given), given.convention];
}

export const TRANCHES = declare({
  name: "TRANCHES",
  category: "Valuation",
  summary: "Value of one option in each tranche, allowing for the dilution that all the tranches cause.",
  purpose:
    "Values a company's options by tranche, as a 10-K lists them by range of exercise price. Each tranche is a " +
    "warrant on total equity, diluted by those that are exercised before it and by those still outstanding.",
  guide: "models/dilution.md",
  parameters: trancheParameters,
  settings: {},
  outputs: {
    value: {
      description: "A column of diluted values per option, in the order of the table's rows.",
      table: (args, given, progress) =>
        dilutedValues(...inputsOf(args, given), progress).values.map((value) => [value]),
    },
    details: {
      description: "Equity value and volatility, then diluted, Black-Scholes and single-average values.",
      details(args, given, progress) {
        const valuation = dilutedTranches(...inputsOf(args, given), progress);
        return { ...valuation, warnings: [...valuation.warnings, ...totalWarnings(args.tranches)] };
      },
    },
    comparison: {
      description: "A row for each tranche, with its diluted, Black-Scholes and single-average values.",
      table: (args, given, progress) => {
        const [capital, market, convention] = inputsOf(args, given);
        const rows = compareTranches(capital, market, dilutedValues(capital, market, convention, progress).values);
        return [
          ["Tranche", "Options", "Strike", "Term", "Diluted", "Black-Scholes", "Single average"],
          ...capital.tranches.map(({ options, strike, termYears }, index) => {
            const { diluted, blackScholes, singleAverage } = rows[index];
            return [index + 1, options, strike, termYears, diluted, blackScholes, singleAverage];
          }),
        ];
      },
    },
  },
  examples: [
    {
      description: "A company with a short, low-strike tranche and a long, high-strike one.",
      args: [
        37.6,
        0.4504,
        0.0571,
        0.0075,
        178_518_223,
        [
          ["Options", "Strike", "Term"],
          [6_008_216, 15.09, 5.46],
          [6_258_177, 27.9, 8.07],
        ],
      ],
      result: [[26.211], [22.779]],
      tolerance: 0.001,
      source: "Bodurtha's average firm, recomputed with the second tranche's own dilution",
    },
  ],
});
