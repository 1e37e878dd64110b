import type { Compounding } from "../../../src/market/compounding";

/** The award designs, in the order of the case study's four scenarios. */
export const DESIGNS = {
  service: { label: "Service only", hint: "The options vest if the holder stays." },
  quantity: { label: "Performance sets the number", hint: "Results raise or lower how many options vest." },
  strike: { label: "Performance sets the strike", hint: "Results raise or lower the exercise price." },
  indexed: { label: "Indexed strike", hint: "The exercise price moves with a market index." },
} as const;

export type Design = keyof typeof DESIGNS;

export const PERIODS = {
  years: { name: "Year", perYear: 1 },
  quarters: { name: "Quarter", perYear: 4 },
} as const;

/** Results and periods are compared to this many decimals, so that 1.2 - 1 meets a threshold of 20%. */
export const COMPARED_DECIMALS = 9;

export interface Tier {
  /** The least result that earns this tier. The lowest tier has none. */
  readonly atLeast: number | undefined;
  readonly quantityChange?: number;
  readonly strikeChange?: number;
}

/** What is expected at the end of one reporting period. */
export interface Expectation {
  readonly retention: number;
  readonly result?: number;
}

/** The optional answers are asked only for the designs that need them. */
export interface Answers {
  readonly design: Design | "all";
  readonly periods: keyof typeof PERIODS;

  readonly options: number;
  readonly price: number;
  readonly strike: number;
  readonly vestingYears: number;
  readonly contractualTermYears: number;
  readonly measure?: string;
  readonly measureUnit?: "percent" | "number";
  readonly tiers?: readonly Tier[];

  readonly expectedTermYears: number;
  readonly volatility: number;
  readonly rate?: number;
  readonly dividendYield: number;
  readonly compounding: Compounding;
  readonly indexVolatility?: number;
  readonly correlation?: number;
  readonly indexYield?: number;
  readonly indexedFormula?: "textbook" | "case study";

  readonly expectations: readonly Expectation[];
}

/** Boschen, Jones and Smith, exhibits 1 and 2. The case discounts its indexed strike at 2%, so that is the index yield. */
export const EXAMPLE: Answers = {
  design: "all",
  periods: "years",
  options: 500_000,
  price: 58,
  strike: 58,
  vestingYears: 3,
  contractualTermYears: 5,
  measure: "Cumulative EPS growth",
  measureUnit: "percent",
  tiers: [
    { atLeast: undefined, quantityChange: -0.2, strikeChange: 5 },
    { atLeast: 0.05, quantityChange: 0, strikeChange: 0 },
    { atLeast: 0.2, quantityChange: 0.2, strikeChange: -5 },
  ],
  expectedTermYears: 3,
  volatility: 0.4,
  rate: 0.02,
  dividendYield: 0.01,
  compounding: "quarterly",
  indexVolatility: 0.2,
  correlation: 0.85,
  indexYield: 0.02,
  indexedFormula: "case study",
  expectations: [
    { retention: 0.97, result: 0.2 },
    { retention: 0.95, result: 0.04 },
    { retention: 0.92, result: 0.1 },
  ],
};

export function designsOf({ design }: Partial<Answers>): Design[] {
  return design === "all" ? (Object.keys(DESIGNS) as Design[]) : design ? [design] : [];
}

/** Whether any of these designs was chosen. */
export function includes(answers: Partial<Answers>, ...designs: Design[]): boolean {
  return designsOf(answers).some((design) => designs.includes(design));
}

/** "Year 1", "Year 2" and so on, through the period in which the options vest. */
export function periodLabels(vestingYears: number, periods: Answers["periods"]): string[] {
  const { name, perYear } = PERIODS[periods];
  const count = Math.max(1, Math.ceil(Number((vestingYears * perYear).toFixed(COMPARED_DECIMALS))));
  return Array.from({ length: count }, (_, index) => `${name} ${index + 1}`);
}

/** Lowest first. */
export function sortedTiers(tiers: readonly Tier[] = []): Tier[] {
  return [...tiers].sort((first, second) => (first.atLeast ?? -Infinity) - (second.atLeast ?? -Infinity));
}
