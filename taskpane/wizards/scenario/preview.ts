import type { Calls } from "../../kit";
import { type Answers, COMPARED_DECIMALS, type Design, designsOf, PERIODS, sortedTiers, type Tier } from "./answers";

export interface DesignPreview {
  readonly design: Design;
  /** Per option, for the outcome expected in the last period. */
  readonly fairValue: number;
  readonly expenseByPeriod: readonly number[];
}

/** The figures that the sheet will show, from the worksheet functions alone. */
export function previewScenarios(answers: Answers, call: Calls): Promise<DesignPreview[]> {
  const { options, price, strike, expectedTermYears, volatility, dividendYield, expectations } = answers;
  const quoting = `compounding=${answers.compounding}`;
  const tiers = sortedTiers(answers.tiers);
  const expectedTiers = expectations.map(({ result = 0 }) => tiers.findLast((tier) => reaches(result, tier)));
  // A vesting period shorter than one reporting period is all expensed in the first.
  const servicePeriods = Math.max(1, answers.vestingYears * PERIODS[answers.periods].perYear);

  const fairValueOf = (design: Design, tier?: Tier): Promise<number> => {
    if (design !== "indexed") {
      const tierStrike = strike + (design === "strike" ? tier!.strikeChange! : 0);
      return call.number("BS", price, tierStrike, expectedTermYears, volatility, answers.rate, dividendYield, quoting);
    }
    const { indexVolatility, correlation, indexYield, indexedFormula } = answers;
    const settings = indexedFormula === "case study" ? `${quoting}; convention=published` : quoting;
    const market = [volatility, indexVolatility, correlation, dividendYield, indexYield];
    return call.number("INDEXED", price, strike, expectedTermYears, ...market, settings);
  };

  return Promise.all(
    designsOf(answers).map(async (design) => {
      const fairValues = await Promise.all(expectedTiers.map((tier) => fairValueOf(design, tier)));
      const quantities = expectedTiers.map((tier) => options * (design === "quantity" ? 1 + tier!.quantityChange! : 1));
      const retentions = expectations.map(({ retention }) => retention);
      const [expense] = await call.table("ALLOCATE", [fairValues], [quantities], [retentions], servicePeriods);
      return { design, fairValue: fairValues[fairValues.length - 1], expenseByPeriod: expense as number[] };
    }),
  );
}

function reaches(result: number, { atLeast }: Tier): boolean {
  return atLeast === undefined || Number((result - atLeast).toFixed(COMPARED_DECIMALS)) >= 0;
}
