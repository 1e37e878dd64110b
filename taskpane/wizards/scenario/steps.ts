import * as common from "../../../functions/catalog/common";
import { number, text } from "../../../functions/core/kinds";
import { optional, type SingleParameter } from "../../../functions/core/parameter";
import { InputError, showNumber } from "../../../src/errors";
import { choiceField, rowsField, type Step, valueField } from "../../kit";
import { MARKET_FIELDS } from "../market-fields";
import { type Answers, DESIGNS, type Expectation, includes, periodLabels, type Tier } from "./answers";

const MAX_TIERS = 100;
const ANY_AMOUNT = { min: -common.MAX_AMOUNT, max: common.MAX_AMOUNT };

const options = number({
  label: "Options granted",
  description: "Before any change for performance or leavers.",
  unit: "count",
  min: 1,
  max: common.MAX_AMOUNT,
  whole: true,
});

const measure = text({ label: "Performance measure", description: "What the targets are set on." });

const quantityChange = number({
  label: "Change in options",
  description: "Like 20% for a fifth more, or -100% for none at all.",
  unit: "percent",
  min: -1,
  max: 9,
});

const strikeChange = number({
  label: "Change in strike",
  description: "Added to the strike, like -5.",
  unit: "money",
  ...ANY_AMOUNT,
});

const retention = number({
  label: "Retention",
  description: "Share of the options whose holders are expected to stay until vesting.",
  unit: "percent",
  min: 0,
  max: 1,
});

function resultParameter(label: string, { measureUnit }: Partial<Answers>): SingleParameter<number> {
  const naming = { label, description: "A level of the performance measure." };
  return measureUnit === "number"
    ? number({ ...naming, unit: "count", ...ANY_AMOUNT })
    : number({ ...naming, unit: "percent", min: -10, max: 10 });
}

const hasTiers = (earlier: Partial<Answers>): boolean => includes(earlier, "quantity", "strike");
const isIndexed = (earlier: Partial<Answers>): boolean => includes(earlier, "indexed");

function checkTiers(tiers: readonly Tier[], strike = Infinity): void {
  const thresholds = tiers.map(({ atLeast }) => atLeast);
  if (thresholds.filter((threshold) => threshold === undefined).length !== 1) {
    throw new InputError('Leave "At least" blank in exactly one tier: the one that applies if every target is missed.');
  }
  if (new Set(thresholds).size < tiers.length) throw new InputError("Two tiers start at the same result. Keep one.");
  const tooLow = tiers.find((tier) => strike + (tier.strikeChange ?? 0) <= 0);
  if (tooLow) {
    throw new InputError(
      `A change of ${showNumber(tooLow.strikeChange!)} takes the strike of ${showNumber(strike)} to 0 or less. ` +
        "Enter a smaller cut.",
    );
  }
}

function checkExpectedTerm(
  years: number,
  { vestingYears = 0, contractualTermYears = Infinity }: Partial<Answers>,
): void {
  if (years >= vestingYears && years <= contractualTermYears) return;
  throw new InputError(
    `Expected term is ${showNumber(years)} years, but must be from the vesting period of ${showNumber(vestingYears)} ` +
      `to the contractual term of ${showNumber(contractualTermYears)}.`,
  );
}

const design: Step<Answers> = {
  title: "Design",
  fields: {
    design: choiceField({
      label: "What must happen for the options to pay?",
      choices: { ...DESIGNS, all: { label: "All four, side by side", hint: "With a comparison and a chart." } },
    }),
    periods: choiceField({ label: "Report the expense by", choices: { years: "Year", quarters: "Quarter" } }),
  },
};

const grantTerms: Step<Answers> = {
  title: "Grant terms",
  fields: {
    options: valueField(options),
    price: valueField(common.price, { hint: "On the grant date." }),
    strike: valueField(common.strike, { hint: "The exercise price, usually the share price on the grant date." }),
    vestingYears: valueField(common.vesting, {
      label: "Vesting period",
      hint: "All the options vest at its end. The cost is spread over it.",
    }),
    contractualTermYears: ({ vestingYears = 0 }) =>
      valueField(common.term, {
        label: "Contractual term",
        hint: "From the grant until the options expire.",
        check: (years) => common.checkVesting(vestingYears, years, "contractual term"),
      }),
    measure: (earlier) =>
      hasTiers(earlier) && valueField(measure, { initial: "Cumulative EPS growth", linkable: false }),
    measureUnit: (earlier) =>
      hasTiers(earlier) &&
      choiceField({ label: "It is measured as", choices: { percent: "A percentage", number: "An amount" } }),
    tiers: (earlier) =>
      hasTiers(earlier) &&
      rowsField<{ [Key in keyof Tier]: SingleParameter<Tier[Key]> }>({
        label: "Performance tiers",
        hint: 'The highest tier that the result reaches applies. Leave "At least" blank in the lowest.',
        rowName: "tier",
        minRows: 2,
        maxRows: MAX_TIERS,
        columns: {
          atLeast: optional(resultParameter("At least", earlier), undefined, "any lower"),
          ...(includes(earlier, "quantity") && { quantityChange }),
          ...(includes(earlier, "strike") && { strikeChange }),
        },
        check: (tiers) => checkTiers(tiers, earlier.strike),
      }),
  },
};

const assumptions: Step<Answers> = {
  title: "Assumptions",
  intro: "Give these as of the grant date. An equity award is not revalued afterwards.",
  fields: {
    expectedTermYears: (earlier) =>
      valueField(common.term, {
        label: "Expected term",
        hint: "From the grant until holders are expected to exercise.",
        check: (years) => checkExpectedTerm(years, earlier),
      }),
    ...MARKET_FIELDS,
    // The rate drops out of an indexed option's value.
    rate: (earlier) => earlier.design !== "indexed" && MARKET_FIELDS.rate,
    indexVolatility: (earlier) =>
      isIndexed(earlier) &&
      valueField(common.flatVolatility, {
        label: "Index volatility",
        hint: "Annual volatility of the index, like 20%.",
      }),
    correlation: (earlier) =>
      isIndexed(earlier) &&
      valueField(common.correlation, { hint: "Of the share's and the index's returns, like 85%." }),
    indexYield: (earlier) =>
      isIndexed(earlier) &&
      valueField(optional(common.flatDividendYield, 0), {
        label: "Index yield",
        hint: "Dividend yield of the index; 0 for a total-return index.",
      }),
    indexedFormula: (earlier) =>
      isIndexed(earlier) &&
      choiceField({
        label: "Formula for the indexed strike",
        choices: {
          textbook: { label: "Textbook", hint: "Margrabe's formula. Use this one for reporting." },
          "case study": { label: "The case study's", hint: "Reproduces its printed value, which is a little too low." },
        },
      }),
  },
};

const expectations: Step<Answers> = {
  title: "Expectations by period",
  intro: "At each period end, what do you expect by the vesting date? The last row is the actual outcome.",
  fields: {
    expectations: (earlier) =>
      rowsField<{ [Key in keyof Expectation]: SingleParameter<Expectation[Key]> }>({
        label: "Expected at the end of each period",
        hint: "Retention is the share of the options whose holders stay, like 95%. A blank repeats the row above.",
        rowName: "period",
        rowLabels: periodLabels(earlier.vestingYears ?? 0, earlier.periods ?? "years"),
        repeatsAbove: true,
        columns: {
          retention,
          ...(hasTiers(earlier) && { result: resultParameter(earlier.measure ?? "Result", earlier) }),
        },
      }),
  },
};

export const STEPS = [design, grantTerms, assumptions, expectations];
