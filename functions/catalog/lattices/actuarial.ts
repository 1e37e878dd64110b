import { actuarialLife, actuarialOption, actuarialValue } from "../../../src/valuation/lattice/actuarial";
import { type CommonSettings, declare, type ValuesOf } from "../../core/declaration";
import { choice } from "../../core/kinds";
import { optional } from "../../core/parameter";
import { checkVesting, dividendYield, marketOf, price, rate, strike, term, vesting, volatility } from "../common";
import { exerciseTable } from "./exercise-table";
import { steps } from "./steps";

const parameters = { price, strike, term, volatility, rate, dividendYield: optional(dividendYield, 0), exerciseTable };

const tableYears = choice({
  label: "Table years",
  description: "Whether the table's years count from the grant or from the vesting date.",
  choices: ["grant", "vesting"],
});

const settings = {
  steps,
  vesting: optional({ ...vesting, description: "Years before which nobody leaves, whatever the table says." }, 0),
  tableYears: optional(tableYears, "grant"),
};

function inputsOf(
  args: ValuesOf<typeof parameters>,
  given: ValuesOf<typeof settings> & CommonSettings,
): Parameters<typeof actuarialOption> {
  checkVesting(given.vesting, args.term);
  const start = given.tableYears === "vesting" ? given.vesting : 0;
  const table = { ...args.exerciseTable, years: args.exerciseTable.years.map((years) => start + years) };
  const terms = { strike: args.strike, termYears: args.term, vestingYears: given.vesting };
  return [terms, marketOf(args, given), table, given];
}

export const ACTUARIAL = declare({
  name: "ACTUARIAL",
  category: "Valuation",
  summary: "Fair value of one employee option from a table of exercise probabilities (Aon's actuarial binomial model).",
  purpose:
    "Values an option over its whole term when the yearly chance of exercise or forfeiture is known by price " +
    "level and year since the grant. Vesting is either in the table, as years with a probability of 0, or a setting.",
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
