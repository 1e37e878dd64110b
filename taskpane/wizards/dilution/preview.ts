import type { Calls } from "../../kit";
import type { Answers } from "./answers";

/** `TRANCHES` with `output=details`, by label. */
export type DilutionPreview = Awaited<ReturnType<Calls["byLabel"]>>;

export const VALUE_CHART = {
  kind: "column",
  title: "Value per option by tranche",
  categoryTitle: "Range of exercise prices",
  valueTitle: "Value per option ($)",
  valueFormat: "price",
} as const;

export function previewDilution(answers: Answers, call: Calls): Promise<DilutionPreview> {
  const { price, volatility, rate, dividendYield, shares, compounding } = answers;
  const rows = answers.tranches.map(({ options, strike, termYears }) => [options, strike, termYears]);
  const tranches = [["Options", "Strike", "Term"], ...rows];
  const settings = `compounding=${compounding}; output=details`;
  return call.byLabel("TRANCHES", price, volatility, rate, dividendYield, shares, tranches, settings);
}
