import { companyKey } from "../../../functions/catalog/simulation/correlation-matrix";
import type { Grid } from "../../../functions/core/cells";
import type { Frequency } from "../../../src/assumptions/frequency";
import type { Serial } from "../../../src/dates/serial";
import type { Compounding } from "../../../src/market/compounding";
import type { HurdleOption, PayoutPoint } from "../../../src/valuation/simulation";
import type { ImportedPrices } from "../../import";

export const AWARDS = {
  tsr: { label: "Relative TSR", hint: "Units pay shares by the company's rank in total shareholder return (TSR)." },
  shares: { label: "Price target, shares", hint: "Shares vest when the share price reaches a target." },
  options: { label: "Price target, options", hint: "Options vest when the share price reaches a target." },
} as const;

export const MONTHS_PER_PERIOD = { quarters: 3, years: 12 } as const;

export const USUAL_SCALE: readonly PayoutPoint[] = [
  { percentile: 0.25, payout: 0.5 },
  { percentile: 0.5, payout: 1 },
  { percentile: 0.75, payout: 2 },
];

export interface TypedCompany {
  readonly name: string;
  readonly volatility: number;
  readonly returnToDate: number;
}

/** The optional answers are asked only where the award or the source of volatility needs them. */
export interface Answers {
  readonly award: keyof typeof AWARDS;
  readonly source: "prices" | "typed";

  readonly grantDate: Serial;
  readonly units: number;
  readonly termYears: number;
  /** Service that the plan requires whatever the price does. */
  readonly statedServiceYears?: number;
  readonly averagingDays?: number;
  readonly hurdle?: number;
  readonly strike?: number;
  readonly expiryYears?: number;
  readonly exercise?: HurdleOption["exercise"];
  readonly payoutScale?: readonly PayoutPoint[];
  readonly negativeCap?: number;
  readonly valueCap?: number;
  readonly dividends?: "none" | "accrued";

  readonly prices?: ImportedPrices;
  readonly issuer?: string;
  readonly windowYears?: number;
  readonly frequency?: Frequency;
  readonly jumps?: "refuse" | "keep" | "drop";
  readonly overlap?: "all" | "pairwise";
  readonly returnsToDate?: readonly Omit<TypedCompany, "volatility">[];
  readonly volatility?: number;
  readonly companies?: readonly TypedCompany[];
  readonly correlation?: number;

  readonly price: number;
  readonly rate: number;
  readonly dividendYield: number;
  readonly compounding: Compounding;

  readonly periods: keyof typeof MONTHS_PER_PERIOD;
  /** From "1" for January to "12". */
  readonly yearEndMonth: string;
}

export function companyNames(prices: Grid): string[] {
  return prices[0].slice(1).map(String);
}

/** The dates, and the prices of the companies that the award depends on, the issuer first. */
export function pricesUsed({ award, prices, issuer }: Answers): Grid {
  const names = companyNames(prices!.grid);
  const first = Math.max(names.indexOf(issuer ?? ""), 0);
  const peers = award === "tsr" ? [...names.keys()].filter((position) => position !== first) : [];
  return prices!.grid.map(([date, ...day]) => [date, day[first], ...peers.map((position) => day[position])]);
}

export function returnToDateOf({ returnsToDate }: Answers, company: string): number {
  return returnsToDate?.find(({ name }) => companyKey(name) === companyKey(company))?.returnToDate ?? 0;
}

export function sortedScale({ payoutScale = [] }: Answers): PayoutPoint[] {
  return [...payoutScale].sort((first, second) => first.percentile - second.percentile);
}
