import { InputError } from "../../../src/errors";
import { refinedOption } from "../../../src/valuation/lattice";
import { declare, type Model, valueAndDetails } from "../../core/declaration";
import { flag, number } from "../../core/kinds";
import { noneIfZero, optional } from "../../core/parameter";
import {
  checkVesting,
  dividendYield,
  marketOf,
  multiple,
  price,
  rate,
  strike,
  term,
  vesting,
  volatility,
} from "../common";
import { steps } from "./steps";

/** Averaging over lives builds some 25 trees. */
const MAX_STEPS_PER_LIFE = 10_000;

export const lifeDeviation = number({
  label: "Life deviation",
  description: "Standard deviation of the life, in years. The value is then averaged over a normal life.",
  unit: "years",
  min: 0,
  max: 10,
});

const illiquidity = flag({
  label: "Illiquidity",
  description: "Subtracts the paper's discount for the vesting period, which ASC 718 does not allow.",
});

const parameters = {
  price,
  strike,
  expectedLife: { ...term, label: "Expected life", description: "Expected years from the grant until exercise." },
  volatility,
  rate,
  dividendYield: optional(dividendYield, 0),
  vesting: optional(vesting, 0),
  multiple,
  lifeDeviation: optional(lifeDeviation, 0),
};

const settings = {
  steps,
  illiquidity: optional(illiquidity, false),
  term: noneIfZero({ ...term, description: "The contractual term in years, which caps the life." }),
};

const model: Model<typeof parameters, typeof settings> = (args, given) => {
  checkVesting(args.vesting, args.expectedLife, "expectedLife");
  if (given.term !== undefined) checkVesting(args.vesting, given.term);
  if (args.lifeDeviation > 0 && (given.steps ?? 0) > MAX_STEPS_PER_LIFE) {
    throw new InputError(
      `the setting steps is ${given.steps}, but with a lifeDeviation it must be at most ` +
        `${MAX_STEPS_PER_LIFE.toLocaleString("en-US")}. Leave it out for the converged value.`,
    );
  }
  return refinedOption(
    { strike: args.strike, vestingYears: args.vesting, termYears: given.term },
    marketOf(args, given),
    { expectedLifeYears: args.expectedLife, lifeDeviationYears: args.lifeDeviation, multiple: args.multiple },
    given,
  );
};

export const REFINED = declare({
  name: "REFINED",
  category: "Valuation",
  summary: "Fair value of one employee option on a lattice run to its expected life (Aon's refined binomial model).",
  purpose:
    "Values an option from an expected life, as Black-Scholes does, and adds early exercise at a multiple of " +
    "the strike and a spread of lives around the expected one.",
  guide: "models/refined.md",
  parameters,
  settings,
  outputs: valueAndDetails("Fair value per option.", model),
  examples: [
    {
      description: "A life of six years, give or take one.",
      args: [20, 20, 6, 0.42, 0.042, 0, 0, 0, 1],
      result: 9.359,
      tolerance: 0.001,
      source: "reference value, the inputs of Adamson and Peterson's example 4",
    },
  ],
});
