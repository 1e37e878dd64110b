import { AWARD_TYPES, CONDITIONS, EVENT_KINDS } from "../../../src/accounting/register";
import { FIRST_SERIAL } from "../../../src/dates/serial";
import { choice, flag, number, text } from "../../core/kinds";
import { foldName } from "../../core/names";
import { noneIfZero, optional, type SingleParameter } from "../../core/parameter";
import { column, date } from "../../tables";
import { flatDividendYield, flatRate, flatVolatility, MAX_AMOUNT, price, strike, term } from "../common";
import { allocation, schedule } from "./schedule";

/** The booked table's layout. A later one must go on reading this. */
export const BOOKED_FORMAT = 1;
const MAX_UNITS = 1e11;
const MAX_VALUE_PER_UNIT = 1e9;

const naming = (label: string, description: string) => ({ label, description });

/** A choice that also takes other words for its choices. `aliases` has folded names. */
function withAliases<Word extends string>(
  parameter: SingleParameter<Word>,
  aliases: Partial<Record<Word, string>>,
): SingleParameter<Word> {
  const pairs = Object.entries<string | undefined>(aliases);
  const words = new Map(pairs.flatMap(([word, others]) => others!.split(" ").map((other) => [other, word])));
  return { ...parameter, read: (cell, context) => parameter.read(words.get(foldName(String(cell))) ?? cell, context) };
}

/** A value that may also be given as yes or no. */
function orYesNo<Value, No>(parameter: SingleParameter<Value>, yes: Value, no: No): SingleParameter<Value | No> {
  const words = new Map<string, Value | No>(Object.entries({ yes, y: yes, true: yes, no, n: no, false: no }));
  const read: SingleParameter<Value | No>["read"] = (cell, context) => {
    const word = typeof cell === "number" ? "" : String(cell).toLowerCase();
    return words.has(word) ? words.get(word)! : parameter.read(cell, context);
  };
  return { ...parameter, rule: `${parameter.rule}, or yes or no`, read };
}

export const grantDate = date(naming("Grant date", "The date on which the award was granted."));
export const vestingStart = date(naming("Vesting start", "The date that vesting counts from, if not the grant date."));
export const quantity = number({
  ...naming("Quantity", "Units granted."),
  unit: "count",
  min: 0,
  aboveMin: true,
  max: MAX_UNITS,
});

const grantId = column(text(naming("Grant ID", "Names the grant. No two grants share one.")), [
  "Award ID",
  "Grant Number",
  "Grant No",
  "Award Number",
  "Security ID",
  "Label",
  "ID",
  "Grant",
]);
const holder = column(optional(text(naming("Holder", "Who holds the award.")), undefined), [
  "Name",
  "Holder Name",
  "Stakeholder Name",
  "Stakeholder",
  "Grantee",
  "Employee Name",
  "Employee",
  "Participant",
  "Participant Name",
  "Optionee",
]);
const department = column(optional(text(naming("Department", "The line that bears the cost.")), undefined), [
  "Dept",
  "Cost Center",
  "Cost Centre",
  "Function",
]);

/** 0 is a blank cell unless `zeros=allow`, which makes it a strike of nothing. */
const optionalStrike = optional<number | undefined, undefined>(
  {
    ...strike,
    read: (cell, context) => (cell === 0 && !context.zerosAllowed ? undefined : strike.read(cell, context)),
  },
  undefined,
);

export const GRANT_COLUMNS = {
  id: { ...grantId, ranked: true },
  holder,
  department,
  type: column(
    optional(
      withAliases(choice({ ...naming("Type", "The kind of award."), choices: AWARD_TYPES }), {
        option: "options stockoption stockoptions shareoption shareoptions optionintl",
        ISO: "isos optioniso incentivestockoption",
        NSO: "nsos nq nqso nqo optionnso nonqualified nonqualifiedstockoption nonstatutorystockoption",
        RSU: "rsus restrictedstockunit restrictedstockunits",
        RSA: "rsas restrictedstock restrictedstockaward",
        PSU: "psus prsu performanceshareunit performancestockunit performanceshares",
        SAR: "sars ssar stocksar stockappreciationright",
        "cash SAR": "csar cashsars cashsettledsar",
      }),
      "option",
    ),
    ["Award Type", "Option Type", "Grant Type"],
  ),
  grantDate: column(grantDate, ["Issue Date", "Date Of Grant", "Award Date", "Date Granted"]),
  quantity: column(quantity, [
    "Number Of Options",
    "Shares",
    "Units",
    "Granted Qty",
    "Qty",
    "Options",
    "Quantity Granted",
    "Options Granted",
    "Shares Granted",
    "Units Granted",
    "Number Of Shares",
  ]),
  fairValue: column(
    number({
      ...naming("Fair value", "Grant-date fair value of one unit, leaving out any reload feature."),
      unit: "money",
      min: 0,
      max: MAX_VALUE_PER_UNIT,
      guardZero: true,
    }),
    ["Grant Date Fair Value", "Fair Value Per Unit", "Fair Value Per Share", "Fair Value Per Option", "FV"],
  ),
  schedule: column(schedule, ["Vesting Schedule", "Schedule", "Vesting Terms"]),
  vestingStart: column(noneIfZero(vestingStart), [
    "Vesting Commencement Date",
    "Vest Start Date",
    "Vesting Start Date",
    "Vest Start",
  ]),
  strike: column(optionalStrike, ["Exercise Price", "Strike Price", "Option Price"]),
  expiry: column(noneIfZero(date(naming("Expiry", "The last day on which it can be exercised."))), [
    "Expiration Date",
    "Expiry Date",
    "Expiration",
  ]),
  condition: column(
    optional(
      withAliases(choice({ ...naming("Condition", "What vesting depends on."), choices: CONDITIONS }), {
        service: "time timebased servicebased",
        performance: "performancebased",
        market: "marketbased tsr",
      }),
      "service",
    ),
    ["Vesting Condition"],
  ),
  retirementEligible: column(
    noneIfZero(
      orYesNo(
        date(naming("Retirement eligible", "From this date the holder keeps the award on leaving.")),
        FIRST_SERIAL,
        undefined,
      ),
    ),
    ["Retirement Eligible Date", "Retirement Eligibility", "Retirement Eligibility Date"],
  ),
  allocation: column(optional(allocation, undefined), ["Allocation Type"]),
  deductible: column(
    optional(flag(naming("Deductible", "Whether it gives a tax deduction. All but ISOs do.")), undefined),
  ),
  conditionMet: column(
    noneIfZero(
      orYesNo(
        number({
          ...naming("Condition met", "For diluted shares: yes, no, or the payout if the condition were tested now."),
          unit: "percent",
          min: 0,
          max: 5,
        }),
        1,
        0,
      ),
    ),
  ),
  expectedTermYears: column(noneIfZero(term), ["Expected Life"], { label: "Expected term" }),
  volatility: column(noneIfZero(flatVolatility), ["Expected Volatility"]),
  rate: column(noneIfZero(flatRate), ["Risk Free Interest Rate"]),
  dividendYield: column(optional(flatDividendYield, undefined), ["Expected Dividend Yield"]),
};

export const EVENT_COLUMNS = {
  date: column(date(naming("Date", "When it took effect.")), ["Event Date", "Effective Date", "Transaction Date"]),
  grantId: { ...optional(grantId, undefined), synonyms: grantId.synonyms, ranked: true },
  holder,
  kind: column(
    withAliases(choice({ ...naming("Event", "What happened."), choices: EVENT_KINDS }), {
      leave: "left leaver termination terminate terminated",
      forfeit: "forfeited forfeiture",
      exercise: "exercised release released settle settlement",
      expire: "expired expiry expiration lapse lapsed",
      cancel: "cancelled canceled cancellation",
      modify: "modified modification reprice repricing",
      remeasure: "remeasured remeasurement",
    }),
    ["Event Type", "Transaction", "Transaction Type", "Action"],
  ),
  quantity: column(
    optional(number({ ...naming("Quantity", "Units concerned."), unit: "count", min: 0, max: MAX_UNITS }), undefined),
    ["Units", "Shares", "Qty", "Number Of Options"],
  ),
  value: column(
    optional(
      number({
        ...naming(
          "Value",
          "Per unit: the share price on exercise, the value added by a modification, or the new value.",
        ),
        unit: "money",
        min: -MAX_VALUE_PER_UNIT,
        max: MAX_VALUE_PER_UNIT,
      }),
      undefined,
    ),
    ["Value Per Unit", "Share Price"],
  ),
  entered: column(noneIfZero(date(naming("Entered", "When it was recorded, if after its period's end."))), [
    "Entered Date",
    "Date Entered",
    "Entered On",
  ]),
  newStrike: column(optionalStrike, ["New Exercise Price"], { label: "New strike" }),
  newVesting: column(optional(schedule, undefined), ["New Schedule"], { label: "New vesting" }),
  newExpiry: column(noneIfZero(date(naming("New expiry", "The last day of exercise after a modification.")))),
};

function bookedAmount(label: string): SingleParameter<number> {
  return number({
    ...naming(label, "As booked, since the grant."),
    unit: "money",
    min: -MAX_AMOUNT * 10,
    max: MAX_AMOUNT * 10,
  });
}

/** In the order that `output=booking` writes them. Only the first three are needed. */
export const BOOKED_COLUMNS = {
  grantId,
  periodEnd: column(date(naming("Period end", "The last day of the closed period.")), ["Period", "Period End Date"]),
  cost: column(bookedAmount("Cumulative cost"), ["Cumulative Expense", "Cumulative"]),
  holder,
  department,
  type: column(optional(text(naming("Type", "The kind of award.")), undefined)),
  liability: column(optional(bookedAmount("Liability"), undefined)),
  cashPaid: column(optional(bookedAmount("Cash paid"), undefined)),
  deferredTaxAsset: column(optional(bookedAmount("Deferred tax asset"), undefined)),
  deferredTaxInEquity: column(optional(bookedAmount("Deferred tax in equity"), undefined)),
  currentTaxBenefit: column(optional(bookedAmount("Current tax benefit"), undefined)),
  currentTaxInEquity: column(optional(bookedAmount("Current tax in equity"), undefined)),
  windfall: column(optional(bookedAmount("Windfall"), undefined)),
  format: column(
    noneIfZero(
      number({ ...naming("Format", "The version of this layout."), unit: "count", whole: true, min: 1, max: 1000 }),
    ),
  ),
};

export const PRICE_COLUMNS = {
  date: column(date(naming("Date", "A trading day.")), ["Period End"]),
  price: column(price, ["Price", "Close", "Closing Price", "Close/Last"], { ranked: true }),
};
