import { actuarialLife, actuarialOption, actuarialValue } from "../../../src/valuation/lattice/actuarial";
import { type CommonSettings, declare, type ValuesOf } from "../../core/declaration";
import { optional } from "../../core/parameter";
import { dividendYield, marketOf, price, rate, strike, term, volatility } from "../common";
import { exerciseTable } from "./exercise-table";
import { steps } from "./steps";

const parameters = { price, strike, term, volatility, rate, dividendYield: optional(dividendYield, 0), exerciseTable };
const settings = { steps };

function inputsOf(
  args: ValuesOf<typeof parameters>,
  given: ValuesOf<typeof settings> & CommonSettings,
): Parameters<typeof actuarialOption> {
  return [{ strike: args.strike, termYears: args.term }, marketOf(args, given), args.exerciseTable, given];
}

export const ACTUARIAL = declare({
  name: "ACTUARIAL",
  category: "Valuation",
  summary: "Fair value of one employee option from a table of exercise probabilities (Aon's actuarial binomial model).",
  purpose:
    "Values an option over its whole term when the yearly chance of exercise or forfeiture is known by price " +
    "level and year since the grant. The table holds the vesting too, as years with a probability of 0.",
  guide: "models/actuarial.md",
  parameters,
  settings,
  outputs: {
    value: {
      description: "Fair value per option.",
      figure: (args, given) => actuarialValue(...inputsOf(args, given)).figure,
    },
    details: {
      description: "The inputs as read, the expected life, the error estimate and any warnings.",
      details: (args, given) => actuarialOption(...inputsOf(args, given)),
    },
    life: {
      description: "Expected years to exercise, forfeiture or expiry.",
      figure: (args, given) => actuarialLife(...inputsOf(args, given)).figure,
    },
  },
  examples: [
    {
      description: "Nobody leaves for three years; then 15% a year do, and everyone exercises at 2.8 times the strike.",
      args: [
        50,
        50,
        10,
        0.37,
        0.037,
        0.025,
        [
          ["Price / strike", "0-3", "3+"],
          ["280%", 0, 1],
          ["<280%", 0, 0.15],
        ],
      ],
      result: 17.2,
      tolerance: 0.005,
      source: "reference value for the same holder in the Hull-White model",
    },
  ],
});
