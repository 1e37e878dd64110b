import { EVENT_COLUMNS, GRANT_COLUMNS } from "../../../functions/catalog/accounting/register-tables";
import type { RowProblem } from "../../../functions/tables";
import type { Calls } from "../../kit";
import { type Answers, calendarOf, policyOf } from "./answers";
import { ASSUMPTION_COLUMNS, cellsOf, gridOf, lacksValue, registerCells } from "./register/columns";
import { valueGrants } from "./register/valuation";

export interface ClosePreview {
  /** Rows count the header as 1. While there is a bad one, there are no figures. */
  readonly badRows: readonly RowProblem[];
  readonly warnings: readonly string[];
  readonly valuedGrants: number;
  readonly valuedOnEarlierRows: number;
  readonly figures?: {
    /** `output=details`, by label. */
    readonly details: Readonly<Record<string, number | string | boolean>>;
    readonly periodEnds: readonly number[];
    readonly expenseByPeriod: readonly number[];
    readonly expenseByDepartment: readonly (readonly [department: string, expense: number])[];
  };
}

/** What the package will show, from the worksheet functions alone. */
export async function previewClose(answers: Answers, call: Calls): Promise<ClosePreview> {
  const register = registerCells(answers);
  const valued = await valueGrants(register.grants, cellsOf(answers.assumptions?.grid, ASSUMPTION_COLUMNS), call);
  const { start, ends } = calendarOf(answers);
  const settings = Object.entries({ ...policyOf(answers), from: start, period: answers.period, forecast: true });
  const tables = [gridOf(valued.grants, GRANT_COLUMNS), [ends], gridOf(register.events, EVENT_COLUMNS)];
  const expense = (more: string) =>
    call.table(
      "EXPENSE",
      ...tables,
      `${settings.map((pair) => pair.join("=")).join("; ")}; ${more}`,
      null,
      answers.prices?.grid,
    );

  const [, ...findings] = await expense("output=problems");
  const badRows = findings
    .filter(([severity]) => severity === "Error")
    .map(([, table, row, reason]) => {
      const at = Number(row) - 2;
      const unvalued = table === "grants" && String(reason).startsWith("Fair value") && valued.reasons.get(at);
      const sentence = unvalued ? `${valued.grants[at].id} has no fair value, and ${unvalued}` : String(reason);
      return { table: String(table), rowNumber: Number(row), reason: sentence };
    });
  const preview = {
    badRows,
    warnings: findings.filter(([severity]) => severity === "Warning").map((finding) => String(finding[3])),
    valuedGrants: register.grants.filter(lacksValue).length - valued.grants.filter(lacksValue).length,
    valuedOnEarlierRows: valued.onEarlierRows,
  };
  if (badRows.length > 0) return preview;

  // Tax is asked for so that a missing price stops the review, not the package.
  const [details, [headings, ...rows]] = await Promise.all(
    ["output=details", "by=department", "output=tax"].map(expense),
  );
  const reported = headings.indexOf(answers.period);
  const figures = {
    details: Object.fromEntries(details),
    periodEnds: headings.slice(2) as number[],
    expenseByPeriod: rows.at(-1)!.slice(2) as number[],
    expenseByDepartment: rows.map((row) => [String(row[0]), Number(row[reported])] as const),
  };
  return { ...preview, figures };
}
