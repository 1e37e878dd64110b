import { continuousStructure } from "../../../src/market/compounding";
import { indexedOption } from "../../../src/valuation/indexed";
import { declare, type Model, valueAndDetails } from "../../core/declaration";
import { optional } from "../../core/parameter";
import { correlation, dividendYield, price, strike, term, volatility } from "../common";

const parameters = {
  price,
  strike: { ...strike, description: "Exercise price today. From here it moves in proportion to the index." },
  term,
  volatility,
  indexVolatility: { ...volatility, label: "Index volatility", description: "Annual volatility of the index." },
  correlation: { ...correlation, description: "Correlation of the share's and the index's returns, from -1 to 1." },
  dividendYield: optional(dividendYield, 0),
  indexYield: optional(
    {
      ...dividendYield,
      label: "Index yield",
      description: "Dividend yield of the index; 0 for a total-return index.",
    },
    0,
  ),
};

const settings = {};

const model: Model<typeof parameters, typeof settings> = (args, { compounding = "continuous", convention }) =>
  indexedOption(
    { strike: args.strike, termYears: args.term },
    {
      ...args,
      dividendYield: continuousStructure(args.dividendYield, compounding),
      indexYield: continuousStructure(args.indexYield, compounding),
    },
    convention,
  );

export const INDEXED = declare({
  name: "INDEXED",
  category: "Valuation",
  summary: "Fair value of one option whose strike moves with a market index.",
  purpose:
    "Values an option that pays only for beating an index, with Margrabe's formula. The risk-free rate drops " +
    "out; the index's dividend yield takes its place.",
  guide: "models/black-scholes.md",
  parameters,
  settings,
  outputs: valueAndDetails("Fair value per option.", model),
  examples: [
    {
      description: "A strike tied to an index that yields 2%.",
      args: [58, 58, 3, 0.4, 0.2, 0.85, 0.01, 0.02, "compounding=quarterly"],
      result: 10.47,
      tolerance: 0.005,
      source: "Margrabe's formula on scenario 4 of Boschen, Jones and Smith",
    },
    {
      description: "The same with the case study's own formula.",
      args: [58, 58, 3, 0.4, 0.2, 0.85, 0.01, 0.02, "compounding=quarterly; convention=published"],
      result: 10.25,
      tolerance: 0.005,
      source: "Boschen, Jones and Smith, scenario 4",
    },
  ],
});
