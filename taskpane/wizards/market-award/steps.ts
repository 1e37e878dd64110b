import * as common from "../../../functions/catalog/common";
import { companyKey } from "../../../functions/catalog/simulation/correlation-matrix";
import { averagingDays } from "../../../functions/catalog/simulation/settings";
import { negativeCap, valueCap } from "../../../functions/catalog/simulation/tsr";
import { COMPANY_COLUMNS, MAX_PAYOUT_POINTS, PAYOUT_COLUMNS } from "../../../functions/catalog/simulation/tsr-tables";
import { number } from "../../../functions/core/kinds";
import { nearestName } from "../../../functions/core/names";
import { noneIfZero, optional } from "../../../functions/core/parameter";
import { date } from "../../../functions/tables";
import { InputError, showNumber } from "../../../src/errors";
import { TRADING_DAYS_PER_YEAR } from "../../../src/valuation/simulation/averaging";
import { pricesField } from "../../import";
import { choiceField, rowsField, type Step, valueField } from "../../kit";
import { MARKET_FIELDS } from "../market-fields";
import { type Answers, AWARDS, companyNames, USUAL_SCALE } from "./answers";
import { PriceStatistics } from "./Review";

type Earlier = Partial<Answers>;

const isTsr = ({ award }: Earlier): boolean => award === "tsr";
const usesPrices = ({ source }: Earlier): boolean => source === "prices";

const MONTHS = Object.fromEntries(
  Array.from({ length: 12 }, (_, month) => [
    String(month + 1),
    new Date(2000, month).toLocaleString("en-US", { month: "long" }),
  ]),
);

const units = number({
  label: "Units granted",
  description: "One share or option each, at a payout of 100%.",
  unit: "count",
  min: 1,
  max: common.MAX_AMOUNT,
  whole: true,
});

const prices = pricesField({
  label: "Price history",
  hint: "One download for each company, or one table with a column for each. Use prices adjusted for dividends.",
});

function refuseRepeats<Key>(keys: readonly Key[], what: string): void {
  if (new Set(keys).size < keys.length) throw new InputError(`Two rows have the same ${what}. Keep one.`);
}

function checkNames(rows: readonly { name: string }[], known?: readonly string[]): void {
  refuseRepeats(
    rows.map(({ name }) => companyKey(name)),
    "name",
  );
  const stranger = known && rows.find(({ name }) => !known.map(companyKey).includes(companyKey(name)));
  if (stranger) {
    throw new InputError(`"${stranger.name}" has no prices; did you mean "${nearestName(stranger.name, known)}"?`);
  }
}

const award: Step<Answers> = {
  title: "Award",
  fields: {
    award: choiceField({ label: "What kind of award is it?", choices: AWARDS }),
    source: choiceField({
      label: "Where does volatility come from?",
      choices: {
        prices: { label: "Price history", hint: "Measured from files or ranges that you pick." },
        typed: { label: "My own figures", hint: "Typed, or taken from cells." },
      },
    }),
    periods: choiceField({ label: "Report the expense by", choices: { quarters: "Quarter", years: "Year" } }),
    yearEndMonth: choiceField({ label: "The fiscal year ends in", choices: MONTHS, initial: "12" }),
  },
};

const terms: Step<Answers> = {
  title: "Terms",
  fields: {
    grantDate: valueField(date({ label: "Grant date", description: "" }), { linkable: false }),
    units: valueField(units),
    hurdle: (earlier) =>
      !isTsr(earlier) && valueField(common.price, { label: "Target share price", hint: "The price to be reached." }),
    termYears: (earlier) =>
      valueField(common.term, {
        label: "Performance period",
        hint: isTsr(earlier) ? "From the grant date to the period's end." : "The time allowed for reaching the target.",
      }),
    statedServiceYears: valueField(noneIfZero(common.vesting), {
      label: "Minimum service",
      hint: "From the grant date, if the plan sets one apart from the market condition.",
    }),
    averagingDays: ({ termYears = Infinity }) =>
      valueField(averagingDays, {
        label: "Averaging period",
        hint: "The trading days over which the plan averages closing prices, like 20.",
        check(days = 0) {
          if (days <= termYears * TRADING_DAYS_PER_YEAR) return;
          throw new InputError(`Averaging period is ${days} trading days, but must fit in the performance period.`);
        },
      }),
    strike: ({ award }) => award === "options" && valueField(common.strike),
    expiryYears: ({ award, termYears = 0 }) =>
      award === "options" &&
      valueField(common.term, {
        label: "Contractual term",
        hint: "From the grant until the options expire.",
        check(years) {
          if (years >= termYears) return;
          throw new InputError(
            `Contractual term is ${showNumber(years)} years, but must be at least the performance period of ` +
              `${showNumber(termYears)}.`,
          );
        },
      }),
    exercise: ({ award }) =>
      award === "options" &&
      choiceField({
        label: "Holders are expected to exercise",
        choices: {
          midpoint: "Halfway from meeting the target to expiry",
          expiry: "At expiry",
          vesting: "On meeting the target",
        },
      }),
  },
};

const payout: Step<Answers> = {
  title: "Payout",
  intro: "The percentile is the share of peers whose total shareholder return (TSR) ends below the company's.",
  fields: {
    payoutScale: (earlier) =>
      isTsr(earlier) &&
      rowsField({
        label: "Payout scale",
        hint: "Linear between the points, zero below the first and flat above the last.",
        rowName: "point",
        maxRows: MAX_PAYOUT_POINTS,
        columns: PAYOUT_COLUMNS,
        initial: USUAL_SCALE,
        check: (points) =>
          refuseRepeats(
            points.map(({ percentile }) => percentile),
            "percentile",
          ),
      }),
    negativeCap: (earlier) =>
      isTsr(earlier) && valueField(negativeCap, { hint: "The highest payout when the company's own TSR is negative." }),
    valueCap: (earlier) =>
      isTsr(earlier) && valueField(valueCap, { hint: "The most a unit can deliver, like 400% of the grant price." }),
    dividends: (earlier) =>
      isTsr(earlier) &&
      choiceField({
        label: "Dividends paid during the period",
        choices: { none: "Holders do not get them", accrued: "They accrue on the shares earned" },
      }),
  },
};

const history: Step<Answers> = {
  title: "Volatility",
  fields: {
    prices: (earlier) => usesPrices(earlier) && prices,
    issuer: ({ prices }) =>
      prices &&
      prices.companies.length > 1 &&
      choiceField({
        label: "The company that grants the award",
        choices: Object.fromEntries(companyNames(prices.grid).map((name) => [name, name])),
      }),
    windowYears: (earlier) =>
      usesPrices(earlier) &&
      valueField(optional(common.term, undefined, "the performance period"), {
        label: "History to use",
        hint: "Counted back from the grant date.",
      }),
    frequency: (earlier) =>
      usesPrices(earlier) &&
      choiceField({
        label: "Frequency of returns",
        hint: "Weekly suits companies that trade in different time zones.",
        choices: { daily: "Daily", weekly: "Weekly", monthly: "Monthly" },
      }),
    overlap: (earlier) =>
      usesPrices(earlier) &&
      isTsr(earlier) &&
      choiceField({
        label: "Correlate over",
        choices: { all: "Dates that every company has", pairwise: "Dates that each pair has" },
      }),
    jumps: (earlier) =>
      usesPrices(earlier) &&
      choiceField({
        label: "If a price nearly doubles or halves in a day",
        hint: "That is usually a split that was not adjusted for.",
        choices: { refuse: "Stop and tell me", keep: "Keep the move", drop: "Leave the move out" },
      }),
  },
  check({ award, prices }) {
    if (award !== "tsr" || prices!.companies.length > 1) return;
    throw new InputError("Relative TSR needs the prices of at least one peer. Add another file.");
  },
  Below: PriceStatistics,
};

const market: Step<Answers> = {
  title: "Assumptions",
  intro: "Give these as of the grant date. The award is not revalued afterwards.",
  fields: {
    price: valueField(common.price, { hint: "On the grant date." }),
    rate: MARKET_FIELDS.rate,
    dividendYield: MARKET_FIELDS.dividendYield,
    compounding: MARKET_FIELDS.compounding,
    volatility: (earlier) => !usesPrices(earlier) && !isTsr(earlier) && MARKET_FIELDS.volatility,
    companies: (earlier) =>
      !usesPrices(earlier) &&
      isTsr(earlier) &&
      rowsField({
        label: "Companies",
        hint: "The company that grants the award comes first. TSR to date is the return so far in the period.",
        rowName: "row",
        minRows: 2,
        columns: COMPANY_COLUMNS,
        check: (rows) => checkNames(rows),
      }),
    correlation: (earlier) =>
      !usesPrices(earlier) &&
      isTsr(earlier) &&
      valueField(common.correlation, { hint: "Between the returns of every pair of companies, like 50%." }),
    returnsToDate: ({ award, prices }) =>
      award === "tsr" &&
      prices &&
      rowsField({
        label: "TSR to date",
        hint: "If the performance period began before the grant, each company's return so far. Any left out has 0%.",
        rowName: "row",
        minRows: 0,
        columns: { name: COMPANY_COLUMNS.name, returnToDate: COMPANY_COLUMNS.returnToDate },
        check: (rows) => checkNames(rows, companyNames(prices.grid)),
      }),
  },
};

export const STEPS = [award, terms, payout, history, market];
