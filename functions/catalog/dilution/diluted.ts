import { dilutedOption } from "../../../src/valuation/dilution";
import { declare, type Model, valueAndDetails } from "../../core/declaration";
import { dividendYield, price, rate, strike, term } from "../common";
import { checkDilution, options, shareMarketOf, shares, tradedVolatility } from "./capital";

const parameters = {
  price,
  strike,
  term: { ...term, description: "Years until the options are exercised or lapse." },
  volatility: tradedVolatility,
  rate,
  dividendYield,
  shares,
  options,
};

const model: Model<typeof parameters, Record<never, never>> = (args, given) => {
  checkDilution(args.shares, args.options);
  const tranche = { options: args.options, strike: args.strike, termYears: args.term };
  return dilutedOption(args.shares, tranche, shareMarketOf(args, given));
};

export const DILUTED = declare({
  name: "DILUTED",
  category: "Valuation",
  summary: "Value of one option, allowing for the shares that exercise will issue.",
  purpose:
    "Values all of a company's options as one tranche of warrants on its total equity. The value of that equity " +
    "and its volatility are solved for, so that the share has its traded price and volatility.",
  guide: "models/dilution.md",
  parameters,
  settings: {},
  outputs: valueAndDetails("Diluted value per option.", model),
  examples: [
    {
      description: "2.5 million options on a company with 10 million shares.",
      args: [90, 106.21, 2, 0.46, 0.011, 0, 10_000_000, 2_500_000],
      result: 18.2138,
      tolerance: 0.0001,
      source: "an independent solution of Bodurtha's two equations",
    },
  ],
});
