import type { Cell, Grid } from "../../../functions/core/cells";
import { toCents } from "../../../src/numerics/rounding";
import type { Calls } from "../../kit/calls";
import { type Answers, pricesUsed, returnToDateOf, sortedScale } from "./answers";
import { periodsOf, yearsAfter } from "./calendar";

type Details = Readonly<Record<string, Cell>>;

export interface AwardPreview {
  /** `output=details` of the valuation, and of the price statistics if there are any. */
  readonly details: Details;
  readonly priceDetails?: Details;
  /** `output=distribution`, with its header. */
  readonly distribution: Grid;
  readonly volatility: number;
  readonly serviceYears: number;
  readonly totalCost: number;
  readonly expense: readonly (readonly [period: string, amount: number])[];
}

/** A two-column settings range, in which a blank is a setting left out. */
function settings(given: Record<string, Cell | undefined>): Grid {
  return Object.entries(given).map(([name, value]) => [name, value ?? null]);
}

function measure(answers: Answers, call: Calls, name: "VOLATILITY" | "CORRELATION", output: string): Promise<Grid> {
  const { grantDate, windowYears = answers.termYears, frequency, jumps, overlap } = answers;
  const window = { asOf: grantDate, years: windowYears, frequency, jumps: jumps === "refuse" ? undefined : jumps };
  return call.table(
    name,
    pricesUsed(answers),
    settings({ ...window, ...(name === "CORRELATION" && { overlap }), output }),
  );
}

/** What the prices say: the issuer's volatility for a price target, and the group's correlations for TSR. */
export async function measurePrices(answers: Answers, call: Calls): Promise<Details> {
  const name = answers.award === "tsr" ? "CORRELATION" : "VOLATILITY";
  return Object.fromEntries(await measure(answers, call, name, "details"));
}

/** Name, Volatility and TSR to date, with the issuer first and no header. */
export async function measureCompanies(answers: Answers, call: Calls): Promise<Grid> {
  if (answers.companies) return answers.companies.map((each) => [each.name, each.volatility, each.returnToDate]);
  const [, ...rows] = await measure(answers, call, "VOLATILITY", "all");
  return rows.map(([name, volatility]) => [name, volatility, returnToDateOf(answers, String(name))]);
}

/** The figures that the sheet will show, from the worksheet functions alone. */
export async function previewAward(answers: Answers, call: Calls): Promise<AwardPreview> {
  const priceDetails = answers.prices && (await measurePrices(answers, call));
  const { volatility, spill } =
    answers.award === "tsr" ? await tsrCall(answers, call) : hurdleCall(answers, call, priceDetails);
  const [detailRows, distribution] = await Promise.all([spill("details"), spill("distribution")]);
  const details: Details = Object.fromEntries(detailRows);
  const serviceYears = await servicePeriod(answers, details, () => spill("service"));
  const totalCost = answers.units * Number(details.Value);
  return {
    details,
    priceDetails,
    distribution,
    volatility,
    serviceYears,
    totalCost,
    expense: spread(answers, totalCost, serviceYears),
  };
}

interface ValuationCall {
  readonly volatility: number;
  spill(output: string): Promise<Grid>;
}

async function tsrCall(answers: Answers, call: Calls): Promise<ValuationCall> {
  const { price, termYears, rate, dividendYield, averagingDays, negativeCap, valueCap, dividends, compounding } =
    answers;
  const [rows, correlation] = await Promise.all([
    measureCompanies(answers, call),
    answers.correlation ?? measure(answers, call, "CORRELATION", "value"),
  ]);
  const companies = [["Name", "Volatility", "TSR to date"], ...rows];
  const scale = [["Percentile", "Payout"], ...sortedScale(answers).map((point) => [point.percentile, point.payout])];
  const terms = { averagingDays, negativeCap, valueCap, dividends, compounding };
  return {
    volatility: Number(rows[0][1]),
    spill: (output) =>
      call.table(
        "TSR",
        price,
        termYears,
        rate,
        dividendYield,
        companies,
        correlation,
        scale,
        settings({ ...terms, output }),
      ),
  };
}

function hurdleCall(answers: Answers, call: Calls, priceDetails?: Details): ValuationCall {
  const { price, hurdle, termYears, rate, dividendYield, averagingDays, strike, exercise, compounding } = answers;
  const volatility = answers.volatility ?? Number(priceDetails!.Value);
  const terms = { averagingDays, strike, expiry: answers.expiryYears, exercise, compounding };
  return {
    volatility,
    spill: (output) =>
      call.table("HURDLE", price, hurdle, termYears, volatility, rate, dividendYield, settings({ ...terms, output })),
  };
}

async function servicePeriod(answers: Answers, details: Details, derive: () => Promise<Grid>): Promise<number> {
  const { award, termYears, statedServiceYears = 0 } = answers;
  const derived = details["Derived service period"];
  // Where no path meets the hurdle the details leave this blank, and asking for it gives the reason.
  const years = award === "tsr" ? termYears : derived === "" ? (await derive())[0][0] : derived;
  return Math.max(Number(years), statedServiceYears);
}

function spread(answers: Answers, totalCost: number, serviceYears: number): AwardPreview["expense"] {
  const { grantDate } = answers;
  const serviceDays = yearsAfter(grantDate, serviceYears) - grantDate;
  let bookedCents = 0;
  return periodsOf(answers).map(({ label, end }) => {
    const before = bookedCents;
    bookedCents = toCents(totalCost * Math.min((end + 1 - grantDate) / serviceDays, 1));
    return [label, (bookedCents - before) / 100];
  });
}
