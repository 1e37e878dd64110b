import { InputError, showNumber } from "../errors";
import type { Valuation } from "../workings";
import { type Compounding, continuousStructure, fromContinuous } from "./compounding";
import { accrued, averageTo, type TermStructure } from "./curve";

/** The rate between two dates, compounded as the curve is quoted. From today, it is the zero rate. */
export function zeroOrForwardRate(
  quoted: TermStructure,
  fromYears: number,
  toYears: number,
  compounding: Compounding,
): Valuation {
  if (fromYears > 0 && fromYears >= toYears) {
    throw new InputError(
      `the setting from is ${showNumber(fromYears)}, but must be below the term of ${showNumber(toYears)} years. ` +
        "Both count from today.",
    );
  }
  const continuous = continuousStructure(quoted, compounding);
  const lastYears = typeof quoted === "number" ? Infinity : quoted.points[quoted.points.length - 1].years;
  return {
    value:
      fromYears === 0
        ? averageTo(quoted, toYears)
        : fromContinuous(accrued(continuous, fromYears, toYears) / (toYears - fromYears), compounding),
    method: `${fromYears === 0 ? "Zero" : "Forward"} rate from a natural cubic spline, ${compounding} compounding`,
    workings: [
      ["Zero rate to the start", averageTo(quoted, fromYears)],
      ["Zero rate to the term", averageTo(quoted, toYears)],
      ["Discount factor to the term", Math.exp(-accrued(continuous, 0, toYears))],
    ],
    warnings: toYears > lastYears ? [`The curve ends at ${showNumber(lastYears)} years and is flat beyond.`] : [],
  };
}
