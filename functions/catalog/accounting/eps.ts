import { sumOver } from "../../../src/accounting/ledger/award";
import type { Register } from "../../../src/accounting/register";
import { dilutedShares, type DilutionLine, type DilutionStatus } from "../../../src/accounting/reports/diluted-shares";
import type { Valuation } from "../../../src/workings";
import type { ResultCell } from "../../core/cells";
import { declare, type ValuesOf } from "../../core/declaration";
import { flag } from "../../core/kinds";
import { optional } from "../../core/parameter";
import { refuseBadRows } from "../../tables";
import { price } from "../common";
import {
  checkOrder,
  events,
  from,
  grants,
  ledgerSettings,
  quoteFindings,
  registerOf,
  settingWarnings,
  startWarnings,
  to,
} from "./parameters";

const parameters = {
  grants,
  events,
  from,
  to,
  averagePrice: { ...price, label: "Average share price", description: "The average market price over the period." },
};
const settings = {
  ...ledgerSettings,
  loss: optional(
    flag({ label: "Loss", description: "true for a period with a net loss, in which no award dilutes." }),
    false,
  ),
};
type Args = ValuesOf<typeof parameters>;
type Settings = ValuesOf<typeof settings>;

const FIGURES = ["weightedUnits", "exerciseProceeds", "averageUnrecognized", "incrementalShares"] as const;

function dilution(args: Args, given: Settings): { register: Register; lines: DilutionLine[] } {
  checkOrder(args.from, args.to);
  const register = registerOf(args, given);
  const lines = dilutedShares(register, {
    from: args.from,
    to: args.to,
    averagePrice: args.averagePrice,
    loss: given.loss,
  });
  const problems = lines
    .filter(({ exerciseProceeds }) => Number.isNaN(exerciseProceeds))
    .map(({ grant }) => ({
      table: "grants",
      rowNumber: grant.row,
      reason: `${grant.id} needs a Strike for its exercise proceeds.`,
    }));
  refuseBadRows({ problems });
  return { register, lines };
}

function total(lines: readonly DilutionLine[], status: DilutionStatus, figure: (typeof FIGURES)[number]): number {
  return sumOver(lines, (line) => (line.status === status ? line[figure] : 0));
}

function details(args: Args, given: Settings): Valuation {
  const { register, lines } = dilution(args, given);
  const [units, proceeds, unrecognized, value] = FIGURES.map((figure) => total(lines, "dilutive", figure));
  const assumed = lines
    .filter(({ conditionAssumed }) => conditionAssumed)
    .map(({ grant, status }) => {
      const treatment = status === "condition not met" ? "is left out" : "counts at its latest estimate";
      return { table: "grants", row: grant.row, reason: `${grant.id} has no Condition met, so it ${treatment}.` };
    });
  return {
    value,
    method: "Treasury stock method, grant by grant",
    warnings: [
      ...startWarnings(args.from, args.to),
      ...settingWarnings(register, given),
      ...quoteFindings([...assumed, ...register.warnings]),
    ],
    workings: [
      ["Weighted dilutive awards", units],
      ["Exercise proceeds", proceeds],
      ["Average unrecognized cost", unrecognized],
      ["Shares bought back", (proceeds + unrecognized) / args.averagePrice],
      ["Weighted antidilutive awards", total(lines, "antidilutive", "weightedUnits")],
      ["Weighted awards whose condition is not met", total(lines, "condition not met", "weightedUnits")],
    ],
  };
}

function byGrant(args: Args, given: Settings): ResultCell[][] {
  const { lines } = dilution(args, given);
  return [
    ["Grant ID", "Status", "Weighted units", "Exercise proceeds", "Average unrecognized cost", "Incremental shares"],
    ...lines.map((line) => [line.grant.id, line.status, ...FIGURES.map((figure) => line[figure])]),
    ["Total", "", ...FIGURES.map((figure) => total(lines, "dilutive", figure))],
  ];
}

export const EPS = declare({
  name: "EPS",
  category: "Accounting",
  summary: "The shares that awards add to diluted earnings per share, by the treasury stock method.",
  purpose:
    "Time-weighted awards, less the shares that their exercise proceeds and average unrecognized cost would buy " +
    "back at the average price. Each grant is tested by itself, and antidilutive ones are left out.",
  guide: "models/ledger.md",
  parameters,
  settings,
  outputs: {
    value: {
      description: "Incremental shares.",
      figure: (args, given) => total(dilution(args, given).lines, "dilutive", "incrementalShares"),
    },
    details: { description: "The steps of the method, the antidilutive awards and any warnings.", details },
    grants: { description: "Each grant's status and figures, and the total of the dilutive ones.", table: byGrant },
  },
  examples: [
    {
      description: "900 options at 30 in their first year of three: 900 − (27,000 + 7,500) / 50.",
      args: [
        [
          ["Grant ID", "Grant date", "Quantity", "Fair value", "Vesting", "Strike"],
          ["G-1", "2025-01-01", 900, 10, "3y cliff", 30],
        ],
        null,
        "2025-01-01",
        "2025-12-31",
        50,
      ],
      result: 210,
      tolerance: 1e-9,
      source: "ASC 260-10-45-29, by hand",
    },
  ],
});
