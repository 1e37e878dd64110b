import { historicalCorrelations } from "../../../src/assumptions/correlation";
import { declare } from "../../core/declaration";
import { choice } from "../../core/kinds";
import { optional } from "../../core/parameter";
import { peerPrices } from "./price-table";
import { samplingSettings } from "./sampling";

export const CORRELATION = declare({
  name: "CORRELATION",
  category: "Assumptions",
  summary: "The matrix of correlations between companies' returns, from their prices.",
  purpose:
    "Correlates log returns on the dates when every company has a price. The matrix has the names across the top " +
    "and down the side, and ESO.TSR takes it as it is.",
  guide: "models/assumptions.md",
  parameters: {
    prices: peerPrices({
      label: "Prices",
      description: "A Date column, and a column of prices under each company's name.",
    }),
  },
  settings: {
    ...samplingSettings,
    overlap: optional(
      choice({
        label: "Overlap",
        description: "all uses the dates that every company has; pairwise uses the returns that each pair has.",
        choices: ["all", "pairwise"],
      }),
      "all",
    ),
  },
  outputs: {
    value: {
      description: "The matrix, with the names across the top and down the side.",
      table({ prices }, given, progress) {
        const names = prices.series.map(({ name }) => name);
        const { matrix } = historicalCorrelations(prices, given, progress);
        return [["Company", ...names], ...matrix.map((row, index) => [names[index], ...row])];
      },
    },
    details: {
      description: "The average correlation, the window as used, and warnings.",
      details: ({ prices }, given, progress) => historicalCorrelations(prices, given, progress),
    },
    average: {
      description: "The average correlation over all pairs.",
      figure: ({ prices }, given, progress) => historicalCorrelations(prices, given, progress).value,
    },
  },
  examples: [
    {
      description: "Two companies over four days.",
      args: [
        [
          ["Date", "Alder", "Birch"],
          ["2025-01-06", 100, 50],
          ["2025-01-07", 110, 55],
          ["2025-01-08", 100, 55],
          ["2025-01-09", 100, 50],
        ],
      ],
      result: [
        ["Company", "Alder", "Birch"],
        ["Alder", 1, 0.5],
        ["Birch", 0.5, 1],
      ],
      tolerance: 1e-12,
      source: "The returns are in the ratios 1, −1, 0 and 1, 0, −1",
    },
  ],
});
