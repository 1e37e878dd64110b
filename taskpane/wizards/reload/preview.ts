import type { Calls } from "../../kit";
import { type Answers, RELOAD_COUNTS } from "./answers";
import { type Exercise, expenseByYear, followPath, originalAward, rounded, yearEndsOf } from "./path";

export interface ReloadPreview {
  /** Per option, for each of `RELOAD_COUNTS`. */
  readonly valuesByReloads: readonly number[];
  /** Per option, with the reloads that the grant allows. */
  readonly value: number;
  readonly boundary: readonly (readonly [years: number, price: number])[];
  readonly exercises: readonly (Exercise & { readonly cost: number })[];
  /** By fiscal year. */
  readonly expense: Readonly<Record<"newGrants" | "noReload" | "upFront", readonly number[]>>;
}

/** The figures that the sheets will show, from the worksheet function alone. */
export async function previewReload(answers: Answers, call: Calls): Promise<ReloadPreview> {
  const { price, strike, termYears, volatility, rate, dividendYield, taxRate, options } = answers;
  const market = [volatility, rate, dividendYield];
  const method = `compounding=${answers.compounding}; dividends=${answers.dividends}; convention=${answers.convention}`;
  const feature = `grant=${answers.grant}; vesting=${answers.vestingYears}; reloadVesting=${answers.reloadVestingYears}`;
  const run = (reloads: Answers["reloads"], output: string): ReturnType<Calls["table"]> =>
    call.table("RELOAD", price, strike, termYears, ...market, reloads, taxRate, `${method}; ${feature}; ${output}`);
  const valueWith = async (reloads: Answers["reloads"]): Promise<number> => Number((await run(reloads, ""))[0][0]);
  const withCost = async (exercise: Exercise): Promise<ReloadPreview["exercises"][number]> => {
    const { reload } = exercise;
    if (reload.options === 0) return { ...exercise, cost: 0 };
    const terms = [reload.strike, reload.strike, rounded(termYears - reload.startYears)];
    const value = await call.number("RELOAD", ...terms, ...market, 0, 0, `${method}; vesting=${reload.serviceYears}`);
    return { ...exercise, cost: value * reload.options };
  };

  const [value, valuesByReloads, boundary, exercises] = await Promise.all([
    valueWith(answers.reloads),
    Promise.all(RELOAD_COUNTS.map(valueWith)),
    run(answers.reloads, "output=boundary"),
    Promise.all(followPath(answers).map(withCost)),
  ]);
  const yearEnds = yearEndsOf(answers);
  const noReload = expenseByYear(valuesByReloads[0] * options, originalAward(answers), yearEnds);
  const ofReloads = exercises.map(({ cost, reload }) => expenseByYear(cost, reload, yearEnds));
  return {
    value,
    valuesByReloads,
    boundary: boundary.flatMap(([years, level]) =>
      typeof level === "number" ? [[Number(years), level] as const] : [],
    ),
    exercises,
    expense: {
      newGrants: noReload.map((expense, year) => ofReloads.reduce((sum, byYear) => sum + byYear[year], expense)),
      noReload,
      upFront: expenseByYear(value * options, originalAward(answers), yearEnds),
    },
  };
}
