import { price } from "../../../functions/catalog/common";
import { checkDilution, shares } from "../../../functions/catalog/dilution/capital";
import { InputError } from "../../../src/errors";
import { type Step, valueField } from "../../kit";
import { MARKET_FIELDS } from "../market-fields";
import { type Answers, totalOptions } from "./answers";
import { tranchesField } from "./tranches-field";

const table: Step<Answers> = {
  title: "Options outstanding",
  intro:
    "A 10-K's note on share-based pay lists the options outstanding by range of exercise price. Each row is a " +
    "tranche, valued as if exercised at the end of its life. If you know the expected life, enter that instead.",
  fields: { tranches: tranchesField },
  check({ tranches }) {
    if (totalOptions(tranches) === 0)
      throw new InputError("Every tranche has 0 options. Enter how many are outstanding.");
  },
};

const company: Step<Answers> = {
  title: "Company and market",
  intro: "Give these as of the date of the table.",
  fields: {
    price: valueField(price),
    shares: ({ tranches = [] }) =>
      valueField(shares, {
        label: "Shares outstanding",
        hint: "The basic count in ones, like 178,518,223. It is on the balance sheet.",
        check: (count) => checkDilution(count, totalOptions(tranches)),
      }),
    ...MARKET_FIELDS,
  },
};

export const STEPS = [table, company];
