import * as common from "../../../functions/catalog/common";
import { reloadParameters, reloadSettings } from "../../../functions/catalog/reload/reload";
import { choice, number } from "../../../functions/core/kinds";
import { optional, type SingleParameter } from "../../../functions/core/parameter";
import { date } from "../../../functions/tables";
import { addMonths, isoDate } from "../../../src/dates/serial";
import { InputError } from "../../../src/errors";
import { choiceField, rowsField, type Step, valueField } from "../../kit";
import { MARKET_FIELDS } from "../market-fields";
import type { Answers } from "./answers";
import { followPath } from "./path";

const MAX_DATES = 120;

const options = number({
  label: "Options granted",
  description: "In the original grant.",
  unit: "count",
  min: 1,
  max: common.MAX_AMOUNT,
  whole: true,
});

/** The number of reloads as a cell holds it. */
const reloads: SingleParameter<Answers["reloads"]> = {
  ...reloadParameters.reloads,
  show: undefined,
  read(cell, context) {
    const count = reloadParameters.reloads.read(cell, context);
    return count === Infinity ? "unlimited" : count;
  },
};

const firstYearEnd = date({
  label: "First fiscal year ends",
  description: "The first year end after the grant. Leave it blank for years that run from the grant date.",
});

function checkFirstYearEnd(yearEnd: number | undefined, grantDate: number | undefined): void {
  if (yearEnd === undefined || grantDate === undefined) return;
  const latest = addMonths(grantDate, 12) - 1;
  if (yearEnd >= grantDate && yearEnd <= latest) return;
  throw new InputError(`The first fiscal year must end from ${isoDate(grantDate)} to ${isoDate(latest)}.`);
}

const grantTerms: Step<Answers> = {
  title: "Grant terms",
  intro: "A reload option grants new at-the-money options when the holder exercises it by handing in shares.",
  fields: {
    grantDate: valueField(date({ label: "Grant date", description: "Of the original grant." }), { linkable: false }),
    options: valueField(options),
    price: valueField(common.price, { hint: "On the grant date." }),
    strike: valueField(common.strike, { hint: "The exercise price, usually the share price on the grant date." }),
    vestingYears: valueField(reloadSettings.vesting, { label: "Vesting period" }),
    termYears: ({ vestingYears = 0 }) =>
      valueField(reloadParameters.term, {
        label: "Contractual term",
        check: (years) => common.checkVesting(vestingYears, years, "contractual term"),
      }),
  },
};

const feature: Step<Answers> = {
  title: "Reload feature",
  fields: {
    reloads: valueField(reloads, { label: "Reloads allowed" }),
    grant: choiceField({
      label: "How many new options does an exercise grant?",
      choices: {
        tendered: { label: "One per share tendered", hint: "For the shares handed in to pay the strike and the tax." },
        "one-for-one": { label: "One per option exercised", hint: "The holder keeps the same number of options." },
      },
    }),
    taxRate: valueField(reloadParameters.taxRate, {
      hint: "On the gain at exercise, if it is paid in shares. Leave it blank if the holder pays it in cash.",
    }),
    reloadVestingYears: valueField(reloadSettings.reloadVesting),
  },
};

const assumptions: Step<Answers> = {
  title: "Assumptions",
  intro: "Give these as of the grant date. On the sheet, each reload can be given its own.",
  fields: {
    ...MARKET_FIELDS,
    dividends: choiceField({
      label: "Dividends are paid",
      choices: { continuous: "Continuously", quarterly: "At each quarter end" },
    }),
    convention: choiceField({
      label: "Method",
      choices: {
        correct: { label: "Standard", hint: "Each reload is valued at the money. Use this one." },
        published: {
          label: "The paper's",
          hint: "As Huddart, Jagannathan and Saly calculate it, which is too low when dividends are paid.",
        },
      },
    }),
  },
};

const path: Step<Answers> = {
  title: "Prices and exercises",
  intro: "The accounting follows one course of events, past or imagined. Each exercise takes all the options held.",
  fields: {
    path: rowsField({
      label: "Price path",
      hint: 'Earliest date first. Under "Exercise", enter yes or no.',
      rowName: "date",
      maxRows: MAX_DATES,
      columns: {
        date: date({ label: "Date", description: "Like 2028-03-31." }),
        price: { ...common.price, label: "Price", description: "The share price on that date." },
        exercise: optional(choice({ label: "Exercise", description: "Yes or no.", choices: ["yes", "no"] }), "yes"),
      },
    }),
    firstYearEnd: ({ grantDate }) =>
      valueField(optional(firstYearEnd, undefined, "a year after grant"), {
        linkable: false,
        check: (yearEnd) => checkFirstYearEnd(yearEnd, grantDate),
      }),
  },
  check: (answers) => void followPath(answers),
};

export const STEPS = [grantTerms, feature, assumptions, path];
