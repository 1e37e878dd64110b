/** One labelled figure or fact. Labels are looked up by users' formulas, so they never change. */
export type Working = readonly [label: string, value: number | string];

/** What a model returns: its value, and what a reviewer needs in order to follow it. */
export interface Valuation<Value = number> {
  readonly value: Value;
  readonly method: string;
  /** The same labels in the same order for any inputs; "" where one does not apply. */
  readonly workings: readonly Working[];
  readonly warnings: readonly string[];
}

/** Told the share of a long calculation that is done, from 0 to 1. */
export type Progress = (fractionDone: number) => void;
