import { createRequire } from "node:module";
import type * as Library from "../functions/library";
import { companies, correlationMatrix, exerciseTable, PAYOUT, register, tranches } from "./inputs";

/** Loads a job. Given the number of the run, the result builds that run's inputs and gives the part to time. */
type Job = () => Promise<(variation: number) => () => unknown>;

const COLUMN_ROWS = 100_000;
/** Strike, term, volatility, rate and dividend yield. */
const MARKET = [50, 10, 0.3, 0.075, 0.025] as const;

/** No two runs have the same price, so no cache can help. */
const priceOf = (variation: number): number => 50 + variation * 1e-4;
const priceColumn = (price: number): number[] => Array.from({ length: COLUMN_ROWS }, (_, row) => price + row * 1e-5);

/** A call through the built library, cell conversion included. */
function ours(name: string, argsOf: (price: number, variation: number) => Library.Argument[]): Job {
  return async () => {
    const { ESO }: typeof Library = await import(new URL("../dist/lib/index.js", import.meta.url).href);
    return (variation) => {
      const args = argsOf(priceOf(variation), variation);
      return () => ESO[name as Library.FunctionName](...args);
    };
  };
}

/** The same market through the npm package option-pricing. */
function theirs(style: string, pricesOf: (price: number) => number[], method: string, parameters?: object): Job {
  return async () => {
    const { Option } = createRequire(import.meta.url)("option-pricing");
    const [strikePrice, timeToMaturity, volatility, riskFreeRate, dividendYield] = MARKET;
    const option = { style, type: "call", strikePrice, timeToMaturity, volatility, riskFreeRate, dividendYield };
    return (variation) => {
      const options = pricesOf(priceOf(variation)).map((initialSpotPrice) => ({ ...option, initialSpotPrice }));
      return () => options.reduce((sum, terms) => sum + new Option(terms).price(method, parameters), 0);
    };
  };
}

const grant = (name: string, ...rest: Library.Argument[]): Job => ours(name, (price) => [price, ...MARKET, ...rest]);
const dilution = (count: number): Job => ours("TRANCHES", (price) => [price, 0.3, 0.075, 0.025, 1e8, tranches(count)]);
const tsr = (peers: number, matrix = false): Job =>
  ours("TSR", (price) => [price, 3, 0.04, 0, companies(peers), matrix ? correlationMatrix(peers) : 0.4, PAYOUT]);
const ledger = (grants: number, settings = ""): Job =>
  ours("EXPENSE", (_, variation) => [...register(grants, variation), settings]);

export const JOBS: Readonly<Record<string, Job>> = {
  column: ours("BS", (price) => [priceColumn(price).map((cell) => [cell]), ...MARKET]),
  tree: grant("LATTICE", 0, 0, null, "steps=1000"),
  convergedMultiple: grant("LATTICE", 3, 0.05, 2.2),
  convergedOptimal: grant("LATTICE", 3, 0.05),
  paths: grant("MONTECARLO", 0, 0, 3, "paths=30000; steps=400"),
  defaultError: grant("MONTECARLO", 3, 0.05, 3),
  npmColumn: theirs("european", priceColumn, "bs"),
  npmTree: theirs("american", (price) => [price], "bt", { timeSteps: 1000 }),
  npmPaths: theirs("european", (price) => [price], "mcs", { simulations: 30_000, timeSteps: 400 }),
  reload: grant("RELOAD", "unlimited", 0.4, "stepsPerYear=365"),
  reload10: grant("RELOAD", "unlimited", 0.4, "stepsPerYear=3650"),
  actuarial: grant("ACTUARIAL", exerciseTable()),
  actuarialColumn: ours("ACTUARIAL", (price) => [
    Array.from({ length: 10 }, (_, row) => [price + row]),
    ...MARKET,
    exerciseTable(),
  ]),
  actuarialTree: grant("ACTUARIAL", exerciseTable(), "steps=1000"),
  actuarialTree10: grant("ACTUARIAL", exerciseTable(), "steps=10000"),
  tranches: dilution(50),
  tranches10: dilution(500),
  tsr: tsr(500),
  tsr10: tsr(5000),
  tsrMatrix: tsr(50, true),
  tsrMatrix10: tsr(500, true),
  ledger: ledger(10_000),
  ledger10: ledger(100_000),
  summary: ledger(100_000, "by=department"),
  summary10: ledger(1_000_000, "by=department"),
  accelerated: ledger(10_000, "attribution=accelerated"),
  accelerated10: ledger(100_000, "attribution=accelerated"),
};
