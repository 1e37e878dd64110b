import { impliedVolatility } from "../../../src/valuation/implied-volatility";
import { declare, type Model, valueAndDetails } from "../../core/declaration";
import { optional } from "../../core/parameter";
import { dividendYield, marketOf, optionType, price, rate, strike, term } from "../common";

const parameters = {
  value: { ...price, label: "Option value", description: "Market price of the traded option, per share." },
  price,
  strike,
  term,
  rate,
  dividendYield: optional(dividendYield, 0),
};

const settings = { type: optionType };

const model: Model<typeof parameters, typeof settings> = (args, given) =>
  impliedVolatility(
    args.value,
    { strike: args.strike, termYears: args.term },
    marketOf({ ...args, volatility: 0 }, given),
    given.type,
  );

export const IMPLIEDVOL = declare({
  name: "IMPLIEDVOL",
  category: "Assumptions",
  summary: "The volatility that a traded option's price implies.",
  purpose:
    "Finds the volatility at which Black-Scholes gives the option's market price. It treats the option as " +
    "European, so prefer near-the-money calls on shares that pay little dividend.",
  guide: "models/black-scholes.md",
  parameters,
  settings,
  outputs: valueAndDetails("Annual volatility.", model),
  examples: [
    {
      description: "A two-year call that trades at 11.83.",
      args: [11.827, 58, 70, 2, 0.03, 0.01],
      result: 0.47,
      tolerance: 1e-6,
      source: "Black-Scholes at 47%, computed independently",
    },
  ],
});
