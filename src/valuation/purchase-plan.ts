import { accrued } from "../market/curve";
import type { Market } from "../market/market";
import type { Valuation } from "../workings";
import { blackScholesValue } from "./black-scholes";

/** One purchase period of an employee stock purchase plan. */
export interface PurchasePlanTerms {
  readonly termYears: number;
  readonly discount: number;
  /** The discount applies to the lower of the opening and the closing price. */
  readonly lookback: boolean;
  /** "variable" when the amount withheld is fixed, so that a lower price buys more shares. */
  readonly shares: "variable" | "fixed";
}

/** The value per share that the amount withheld buys at the opening price, by the components of FTB 97-1. */
export function purchasePlan({ termYears, discount, lookback, shares }: PurchasePlanTerms, market: Market): Valuation {
  const atTheMoney = { strike: market.price, termYears };
  // With no look-back, a fixed withholding earns a fixed sum of money, whatever the price does.
  const fixedSum = !lookback && shares === "variable";
  const forgone = accrued(fixedSum ? market.rate : market.dividendYield, 0, termYears);
  const discountPart = discount * market.price * Math.exp(-forgone);
  const callPart = lookback ? (1 - discount) * blackScholesValue(atTheMoney, market, "call") : 0;
  const putPart = lookback && shares === "variable" ? discount * blackScholesValue(atTheMoney, market, "put") : 0;
  return {
    value: discountPart + callPart + putPart,
    method: `Purchase plan ${lookback ? "with" : "without"} a look-back, ${shares} number of shares`,
    workings: [
      ["Discount component", discountPart],
      ["Call component", callPart],
      ["Put component", putPart],
    ],
    warnings: [],
  };
}
