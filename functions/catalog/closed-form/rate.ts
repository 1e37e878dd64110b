import { zeroOrForwardRate } from "../../../src/market/forward-rate";
import { declare, type Model, valueAndDetails } from "../../core/declaration";
import { number } from "../../core/kinds";
import { optional } from "../../core/parameter";
import { MAX_TERM_YEARS, rate, term } from "../common";

const from = number({
  label: "From",
  description: "Years until the rate starts to apply, which makes it a forward rate.",
  unit: "years",
  min: 0,
  max: MAX_TERM_YEARS,
});

const parameters = {
  curve: { ...rate, label: "Curve", description: 'Zero rates as text, like "1y 4.1%; 5y 3.9%", or from ESO.CURVE.' },
  term: { ...term, description: "Years to the maturity wanted." },
};

const settings = { from: optional(from, 0) };

const model: Model<typeof parameters, typeof settings> = (args, given) =>
  zeroOrForwardRate(args.curve, given.from, args.term, given.compounding ?? "continuous");

export const RATE = declare({
  name: "RATE",
  category: "Assumptions",
  summary: "The zero rate, or a forward rate, read off a curve.",
  purpose:
    "Gives the rate that the models use for a term: a natural cubic spline through the curve's zero rates, " +
    "flat beyond its ends. The result compounds as the curve does.",
  guide: "models/curves.md",
  parameters,
  settings,
  outputs: valueAndDetails("The annual rate.", model),
  examples: [
    {
      description: "The zero rate for 59 months.",
      args: ["1m 0.91%; 3m 1.04%; 6m 1.33%; 1y 1.78%; 2y 2.53%; 3y 3.1%; 5y 3.85%; 7y 4.31%; 10y 4.72%", 4.9167],
      result: 0.0383,
      tolerance: 0.00005,
      source: "Adamson and Peterson, example 4.1",
    },
    {
      description: "The forward rate for the second year.",
      args: ["1y 2%; 2y 3%", 2, "from=1"],
      result: 0.04,
      tolerance: 1e-12,
      source: "2 × 3% − 1 × 2%",
    },
  ],
});
