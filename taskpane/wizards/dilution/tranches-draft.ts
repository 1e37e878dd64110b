import { MAX_TRANCHES, TRANCHE_COLUMNS } from "../../../functions/catalog/dilution/tranches";
import { isBlank } from "../../../functions/core/cells";
import { InputError } from "../../../src/errors";
import { formatFigure, Missing, rowsField } from "../../kit";
import { outcomeOf } from "../../kit/fields/field";
import type { RowsDraft } from "../../kit/fields/rows-draft";
import { typedText } from "../../kit/format";
import type { ReportedTranche } from "./answers";
import { type Filing, readFiling } from "./filing/read-filing";

export interface TranchesDraft {
  readonly pasted: string;
  /** How the pasted text is being read, or why it cannot be. */
  readonly filing?: Filing;
  readonly failure?: string;
  /** What was read, with the user's corrections. Each row also carries its `label`. */
  readonly rows: RowsDraft;
}

const COLUMNS = { ...TRANCHE_COLUMNS, termYears: { ...TRANCHE_COLUMNS.termYears, label: "Life (years)" } };

export const ROWS = rowsField({
  label: "Tranches",
  hint: "Correct any figure here, or type the table in. Options are counted in ones, not thousands.",
  rowName: "tranche",
  maxRows: MAX_TRANCHES,
  columns: COLUMNS,
});

export function draftOfText(pasted: string): TranchesDraft {
  if (isBlank(pasted)) return { pasted, rows: [] };
  const outcome = outcomeOf(() => readFiling(pasted));
  return outcome.error ? { pasted, failure: outcome.error.message, rows: [] } : draftOfFiling(pasted, outcome.value);
}

export function draftOfFiling(pasted: string, filing: Filing): TranchesDraft {
  const { columns, scale = 1, inMonths } = filing;
  const rows = filing.rows.map(({ label, figures }) => {
    const textOf = (key: keyof typeof COLUMNS, factor: number): string => {
      const value = figures[columns[key] ?? -1]?.value;
      return value === undefined ? "" : typedText(Number((value * factor).toFixed(4)), COLUMNS[key].unit);
    };
    return {
      label,
      options: textOf("options", scale),
      strike: textOf("strike", 1),
      termYears: textOf("termYears", inMonths ? 1 / 12 : 1),
    };
  });
  return { pasted, filing, rows };
}

export function draftOfTranches(tranches: readonly ReportedTranche[]): TranchesDraft {
  const lines = tranches.map(({ label, options, strike, termYears }) =>
    [label, formatFigure(options, "count"), termYears, `$${formatFigure(strike, "price")}`].join("\t"),
  );
  return draftOfText(["Range of exercise prices\tOutstanding\tRemaining life\tExercise price", ...lines].join("\n"));
}

export function readTranches({ filing, rows }: TranchesDraft): ReportedTranche[] {
  if (filing && filing.scale === undefined)
    throw new Missing("Say whether the table counts in ones, thousands or millions.");
  if (rows.length > MAX_TRANCHES)
    throw new InputError(`There are ${rows.length} tranches, and the limit is ${MAX_TRANCHES}.`);
  const filled = rows.filter((row) => Object.keys(COLUMNS).some((key) => !isBlank(row[key])));
  return ROWS.read(rows).map((tranche, at) => ({ ...tranche, label: filled[at].label }));
}

/** The table's own total, and whether the rows as they now stand add up to it within its rounding. */
export function tieOut({
  filing,
  rows,
}: TranchesDraft): { reported: number; sum: number; agrees: boolean } | undefined {
  const outcome = outcomeOf(() => ROWS.read(rows));
  if (!filing?.total || !filing.scale || outcome.error) return undefined;
  const { total, columns, scale } = filing;
  // A total lacks the price that the rows may start with.
  const startsWithCount = columns.options === 1;
  const figure = total.figures[startsWithCount ? 0 : (columns.options ?? -1)];
  if (figure?.value === undefined) return undefined;
  const reported = figure.value * scale;
  const sum = outcome.value.reduce((soFar, { options }) => soFar + options, 0);
  const rounding = scale === 1 ? 0 : (rows.length / 2) * scale * 10 ** -figure.decimals;
  return { reported, sum, agrees: Math.abs(sum - reported) <= rounding };
}
