import type { Tranche } from "../../../src/valuation/dilution";
import type { MarketAnswers } from "../market-inputs";

export interface ReportedTranche extends Tranche {
  /** Its range of exercise prices, as the report words it. */
  readonly label?: string;
}

export interface Answers extends MarketAnswers {
  readonly tranches: readonly ReportedTranche[];
  readonly price: number;
  readonly shares: number;
}

/** A made-up company. Its share price and market are those of Bodurtha's average firm. */
export const EXAMPLE: Answers = {
  tranches: [
    { label: "$2.15 – $10.00", options: 2_840_000, strike: 7.42, termYears: 3.1 },
    { label: "$10.01 – $20.00", options: 3_915_000, strike: 15.88, termYears: 5.6 },
    { label: "$20.01 – $30.00", options: 3_460_000, strike: 24.75, termYears: 7.2 },
    { label: "$30.01 – $45.00", options: 4_120_000, strike: 36.9, termYears: 8.7 },
    { label: "$45.01 – $72.50", options: 2_015_000, strike: 58.3, termYears: 9.4 },
  ],
  price: 37.6,
  shares: 178_518_223,
  volatility: 0.4504,
  rate: 0.0571,
  dividendYield: 0.0075,
  compounding: "continuous",
};

export function labelOf({ label }: ReportedTranche, index: number): string {
  return label || `Tranche ${index + 1}`;
}

export function totalOptions(tranches: readonly Tranche[]): number {
  return tranches.reduce((sum, { options }) => sum + options, 0);
}
