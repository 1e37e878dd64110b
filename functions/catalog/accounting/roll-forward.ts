import { sumOver } from "../../../src/accounting/ledger/award";
import { withoutTax } from "../../../src/accounting/reports/accounts";
import { expenseBy } from "../../../src/accounting/reports/expense";
import { warningsAt } from "../../../src/accounting/reports/review";
import {
  type AwardClass,
  CLASSES,
  type Line,
  type RollForward,
  rollForward,
  type Tally,
} from "../../../src/accounting/reports/roll-forward";
import { InputError } from "../../../src/errors";
import { toCents } from "../../../src/numerics/rounding";
import type { ResultCell } from "../../core/cells";
import { declare, type ValuesOf } from "../../core/declaration";
import { noneIfZero } from "../../core/parameter";
import { price } from "../common";
import {
  booked,
  booksOf,
  checkOrder,
  events,
  from,
  grants,
  ledgerSettings,
  quoteFindings,
  settingWarnings,
  startWarnings,
  to,
} from "./parameters";

const parameters = { grants, events, from, to, booked };
const settings = {
  ...ledgerSettings,
  by: { ...ledgerSettings.by, fallback: { value: undefined, shown: "department" } },
  price: noneIfZero({ ...price, description: "The share price on the last day, for intrinsic value." }),
};
type Args = ValuesOf<typeof parameters>;
type Settings = ValuesOf<typeof settings>;

const COLUMNS = {
  units: "Units",
  strike: "Weighted strike",
  value: "Weighted grant-date value",
  years: "Weighted years",
  intrinsic: "Intrinsic value",
  amount: "Amount",
  rate: "Weighted rate",
};
type Figures = Partial<Record<keyof typeof COLUMNS, number>>;
type Row = readonly [label: string, figures: Figures];

/** Each line's label, sign and the figures that it shows beside its units. */
type Layout = readonly (readonly [Line, string, 1 | -1, ...(keyof Figures)[]])[];
const OPTION_LINES: Layout = [
  ["opening", "outstanding at start", 1, "strike"],
  ["granted", "granted", 1, "strike", "value"],
  ["adjusted", "adjusted to what vested", 1, "strike"],
  ["exercised", "exercised", -1, "strike", "intrinsic"],
  ["forfeited", "forfeited", -1, "strike"],
  ["expired", "expired", -1, "strike"],
  ["cancelled", "cancelled", -1, "strike"],
  ["closing", "outstanding at end", 1, "strike", "years", "intrinsic"],
  ["exercisable", "exercisable at end", 1, "strike", "years", "intrinsic"],
  ["expected", "vested or expected to vest", 1, "strike", "years", "intrinsic"],
  ["vested", "vested in the period", 1, "value", "amount"],
];
const NONVESTED_LINES: Layout = [
  ["opening", "at start", 1, "value"],
  ["granted", "granted", 1, "value"],
  ["adjusted", "adjusted to what vested", 1, "value"],
  ["vested", "vested", -1, "value", "amount"],
  ["forfeited", "forfeited", -1, "value"],
  ["cancelled", "cancelled", -1, "value"],
  ["closing", "at end", 1, "value", "intrinsic"],
];
const SECTIONS = {
  options: { name: "Options", layout: OPTION_LINES },
  nonvested: { name: "Nonvested shares", layout: NONVESTED_LINES },
  cash: { name: "Cash SARs", layout: OPTION_LINES },
};
const ASSUMPTION_LINES = [
  ["Expected term of options granted", "expectedTermYears", "years"],
  ["Volatility of options granted", "volatility", "rate"],
  ["Risk-free rate of options granted", "rate", "rate"],
  ["Dividend yield of options granted", "dividendYield", "rate"],
] as const;
const UNRECOGNIZED_LINES = [
  ["Unrecognized cost of options", ["options"]],
  ["Unrecognized cost of nonvested shares", ["nonvested"]],
  ["Unrecognized cost of cash SARs", ["cash"]],
  ["Unrecognized cost", CLASSES],
] as const;

const labelsOf = (kind: AwardClass): string[] =>
  SECTIONS[kind].layout.map(([, label]) => `${SECTIONS[kind].name} ${label}`);

/** The spill's labels, part by part. */
export const ROLL_FORWARD_LABELS = {
  options: labelsOf("options"),
  nonvested: labelsOf("nonvested"),
  cash: labelsOf("cash"),
  assumptions: ASSUMPTION_LINES.map(([label]) => label),
  unrecognized: UNRECOGNIZED_LINES.map(([label]) => label),
  cost: "Cost for the period",
};

function figuresOf({ units, strike, value, years, intrinsic }: Tally, sign: number, shown: (keyof Figures)[]): Figures {
  const all: Figures = { strike: strike / units, value: value / units, years: years / units, intrinsic, amount: value };
  const count = Number(units.toFixed(6));
  return { units: sign * count, ...(count === 0 ? {} : Object.fromEntries(shown.map((name) => [name, all[name]]))) };
}

function disclosureRows({ tables, unrecognized, assumptions }: RollForward): Row[] {
  const toCome = (kinds: readonly AwardClass[]): Figures => {
    const amount = sumOver(kinds, (kind) => unrecognized[kind].cost);
    const years = toCents(amount) === 0 ? NaN : sumOver(kinds, (kind) => unrecognized[kind].costYears) / amount;
    return { amount, years };
  };
  return [
    ...CLASSES.flatMap((kind) =>
      SECTIONS[kind].layout.map(([line, , sign, ...shown], at): Row => [
        ROLL_FORWARD_LABELS[kind][at],
        figuresOf(tables[kind][line], sign, shown),
      ]),
    ),
    ...ASSUMPTION_LINES.map(([label, name, figure]): Row => [
      label,
      { [figure]: assumptions[name] / assumptions.units },
    ]),
    ...UNRECOGNIZED_LINES.map(([label, kinds]): Row => [label, toCome(kinds)]),
  ];
}

function disclosures(args: Args, given: Settings) {
  checkOrder(args.from, args.to);
  const { by = "department" } = given;
  if (by === "tranche")
    throw new InputError("the setting by is tranche, but cost lines are by department, holder, type or grant.");
  const books = booksOf(args, given);
  const lines = expenseBy(books, [args.from - 1, args.to], by);
  const cost = sumOver(lines, ({ cents }) => cents[1]) / 100;
  const rows: Row[] = [
    ...disclosureRows(rollForward(books.register, args.from, args.to, given.price)),
    [ROLL_FORWARD_LABELS.cost, { amount: cost }],
    ...lines.map(({ label, cents }): Row => [`Cost: ${label}`, { amount: cents[1] / 100 }]),
  ];
  return { books, cost, rows };
}

/** A figure that the register lacks the data for is left blank. */
function cellOf(name: keyof Figures, figure = NaN): ResultCell {
  if (!Number.isFinite(figure)) return "";
  return name === "amount" || name === "intrinsic" ? toCents(figure) / 100 : figure;
}

const NAMES = Object.keys(COLUMNS) as (keyof Figures)[];
const EXAMPLE_GRANTS = [
  ["Grant ID", "Grant date", "Quantity", "Fair value", "Vesting", "Strike", "Expiry"],
  ["G-1", "2025-01-01", 900, 10, "3y annual", 30, "2034-12-31"],
];

export const ROLLFORWARD = declare({
  name: "ROLLFORWARD",
  category: "Accounting",
  summary: "The share-based payment disclosure tables for a period.",
  purpose:
    "Rolls options, nonvested shares and cash SARs forward from the start of one day to the end of another, with " +
    "weighted strikes, values and terms, unrecognized cost and the cost by department. A figure is blank where " +
    "the register lacks what it needs, such as a Strike, an Expiry or the price setting.",
  guide: "models/ledger.md",
  parameters,
  settingsBefore: "booked",
  settings,
  outputs: {
    value: {
      description: "A labelled row for each line of the disclosures. Units that leave are negative.",
      table: (args, given) => [
        ["Line", ...Object.values(COLUMNS)],
        ...disclosures(args, given).rows.map(([label, figures]) => [
          label,
          ...NAMES.map((name) => cellOf(name, figures[name])),
        ]),
      ],
    },
    details: {
      description: "The cost for the period, the inputs as read and any warnings.",
      details(args, given) {
        const { books, cost } = disclosures(args, given);
        const warnings = [
          ...startWarnings(args.from, args.to),
          ...settingWarnings(books.register, given),
          ...(given.price ? [] : ["Intrinsic values at the end are blank until the setting price is given."]),
          ...quoteFindings(warningsAt(withoutTax(books), args.to)),
        ];
        return { value: cost, method: "Disclosures of ASC 718-10-50-2", workings: [], warnings };
      },
    },
    options: {
      description: "Only the units and weighted strike of the option roll-forward.",
      table: (args, given) => [
        ["Line", COLUMNS.units, COLUMNS.strike],
        ...disclosures(args, given)
          .rows.slice(
            0,
            OPTION_LINES.findIndex(([line]) => line === "expected"),
          )
          .map(([label, { units, strike }]) => [label, cellOf("units", units), cellOf("strike", strike)]),
      ],
    },
  },
  examples: [
    {
      description: "The second year of a grant that vests in thirds, with one exercise.",
      args: [
        EXAMPLE_GRANTS,
        [
          ["Date", "Grant ID", "Event", "Quantity", "Value"],
          ["2026-06-30", "G-1", "exercise", 100, 45],
        ],
        "2026-01-01",
        "2026-12-31",
        "output=options",
      ],
      result: [
        ["Line", "Units", "Weighted strike"],
        ["Options outstanding at start", 900, 30],
        ["Options granted", 0, ""],
        ["Options adjusted to what vested", 0, ""],
        ["Options exercised", -100, 30],
        ["Options forfeited", 0, ""],
        ["Options expired", 0, ""],
        ["Options cancelled", 0, ""],
        ["Options outstanding at end", 800, 30],
        ["Options exercisable at end", 200, 30],
      ],
      tolerance: 1e-9,
      source: "by hand",
    },
  ],
});
