import { allocate, type PeriodCost } from "../../../src/accounting/allocate";
import { InputError } from "../../../src/errors";
import { toCents } from "../../../src/numerics/rounding";
import type { Valuation, Working } from "../../../src/workings";
import { declare, type ValuesOf } from "../../core/declaration";
import { number, series } from "../../core/kinds";
import { optional } from "../../core/parameter";
import { MAX_AMOUNT } from "../common";

const MAX_PERIODS = 1200;

const fairValue = number({
  label: "Fair value",
  description: "Grant-date value per option: one value, or that of the outcome probable in each period.",
  unit: "money",
  min: 0,
  max: MAX_AMOUNT,
});

const quantity = number({
  label: "Quantity",
  description: "Number of options: one value, or one per period.",
  unit: "count",
  min: 0,
  max: MAX_AMOUNT,
});

const expectedToVest = number({
  label: "Expected to vest",
  description: "Share of the options expected to vest, like 95%: one value, or one per period.",
  unit: "percent",
  min: 0,
  max: 1,
});

const servicePeriods = number({
  label: "Service periods",
  description: "Length of the service period, in periods. Defaults to the number of periods given.",
  unit: "number",
  min: 0,
  aboveMin: true,
  max: MAX_PERIODS,
});

const parameters = {
  fairValue: series(fairValue, MAX_PERIODS),
  quantity: series(quantity, MAX_PERIODS),
  expectedToVest: series(expectedToVest, MAX_PERIODS),
  servicePeriods: optional(servicePeriods, undefined, "the number of periods"),
};

type Args = ValuesOf<typeof parameters>;

function schedule(args: Args): { periods: PeriodCost[]; asColumn: boolean } {
  const names = ["fairValue", "quantity", "expectedToVest"] as const;
  const [first, ...others] = names.filter((name) => args[name].orientation !== "single");
  const periodCount = first ? args[first].values.length : Math.ceil(args.servicePeriods ?? 1);
  const odd = others.find((name) => args[name].values.length !== periodCount);
  if (odd) {
    throw new InputError(
      `${first} has ${periodCount} periods, but ${odd} has ${args[odd].values.length}. Give each one value, or one per period.`,
    );
  }
  const at = (name: (typeof names)[number], period: number): number =>
    args[name].values[period] ?? args[name].values[0];
  const estimates = Array.from({ length: periodCount }, (_, period) => ({
    fairValuePerOption: at("fairValue", period),
    quantity: at("quantity", period),
    shareExpectedToVest: at("expectedToVest", period),
  }));
  return {
    periods: allocate(estimates, args.servicePeriods ?? periodCount),
    asColumn: first !== undefined && args[first].orientation === "column",
  };
}

function spill(args: Args, figure: keyof PeriodCost): number[][] {
  const { periods, asColumn } = schedule(args);
  const figures = periods.map((period) => period[figure]);
  return asColumn ? figures.map((value) => [value]) : [figures];
}

function details(args: Args): Valuation {
  const { periods } = schedule(args);
  const vestPeriod = periods.findIndex((period) => period.shareOfService === 1);
  const changedAfterVesting = vestPeriod >= 0 && periods.slice(vestPeriod + 1).some(({ expense }) => expense !== 0);
  const last = periods[periods.length - 1];
  return {
    value: last.cumulativeCost,
    method: "Straight-line, with cumulative catch-up",
    workings: [
      ["Unrecognized cost", (toCents(last.totalCost) - toCents(last.cumulativeCost)) / 100],
      ...periods.flatMap((period, index): Working[] => [
        [`Period ${index + 1} total cost`, period.totalCost],
        [`Period ${index + 1} share of service`, period.shareOfService],
        [`Period ${index + 1} cumulative cost`, period.cumulativeCost],
        [`Period ${index + 1} expense`, period.expense],
      ]),
    ],
    warnings: changedAfterVesting
      ? ["The cost changes after service is complete; a vested award's cost is final."]
      : [],
  };
}

export const ALLOCATE = declare({
  name: "ALLOCATE",
  category: "Accounting",
  summary: "Each period's expense for one grant, with catch-ups when estimates change.",
  purpose:
    "Cumulative cost is fair value × quantity × share expected to vest × share of service completed, rounded to " +
    "cents. Each period's expense is the change in it. Periods are of equal length; for dates, use ESO.EXPENSE.",
  guide: "models/allocation.md",
  parameters,
  settings: {},
  outputs: {
    value: {
      description: "Expense by period, as a row or column like the inputs.",
      table: (args) => spill(args, "expense"),
    },
    details: { description: "The total expensed, then each period's workings.", details },
    cumulative: { description: "Cumulative cost by period.", table: (args) => spill(args, "cumulativeCost") },
  },
  examples: [
    {
      description: "Three years of service, with retention estimates of 97%, 95% and 92%.",
      args: [15.869687, 500000, [[0.97, 0.95, 0.92]]],
      result: [[2565599, 2459801, 2274655]],
      tolerance: 1,
      source: "Boschen, Jones and Smith, scenario 1, year 3 corrected",
    },
  ],
});
