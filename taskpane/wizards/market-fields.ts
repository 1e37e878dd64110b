import { flatDividendYield, flatRate, flatVolatility } from "../../functions/catalog/common";
import { optional } from "../../functions/core/parameter";
import type { Compounding } from "../../src/market/compounding";
import { choiceField, valueField } from "../kit";

/** The form's side of `MarketAnswers`. */
export const MARKET_FIELDS = {
  volatility: valueField(flatVolatility),
  rate: valueField(flatRate),
  dividendYield: valueField(optional(flatDividendYield, 0)),
  compounding: choiceField<Compounding>({
    label: "Compounding",
    hint: "How the rate and yield are quoted.",
    choices: {
      continuous: "Continuous",
      annual: "Annual",
      semiannual: "Semiannual",
      quarterly: "Quarterly",
      monthly: "Monthly",
    },
  }),
};
