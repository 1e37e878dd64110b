import { InputError, showNumber } from "../../../src/errors";
import type { ShareMarket } from "../../../src/valuation/dilution";
import type { CommonSettings } from "../../core/declaration";
import { number } from "../../core/kinds";
import { flatVolatility, marketOf } from "../common";

const MAX_COUNT = 1e15;
const MAX_OPTIONS_PER_SHARE = 100;

export const tradedVolatility = { ...flatVolatility, description: "Annual volatility of the traded share, like 40%." };

export const shares = number({
  label: "Shares",
  description: "Shares outstanding, before any option is exercised.",
  unit: "count",
  min: 0,
  aboveMin: true,
  max: MAX_COUNT,
});

export const options = number({
  label: "Options",
  description: "Options outstanding, in the same unit as shares.",
  unit: "count",
  min: 0,
  max: MAX_COUNT,
});

export function shareMarketOf(quoted: ShareMarket, settings: CommonSettings): ShareMarket {
  return { ...marketOf(quoted, settings), volatility: quoted.volatility };
}

export function checkDilution(shareCount: number, optionCount: number): void {
  if (optionCount <= MAX_OPTIONS_PER_SHARE * shareCount) return;
  throw new InputError(
    `options come to ${showNumber(optionCount)}, but must be at most ${MAX_OPTIONS_PER_SHARE} times shares, which ` +
      `is ${showNumber(shareCount)}. Check that both are in the same unit, not one in thousands or millions.`,
  );
}
