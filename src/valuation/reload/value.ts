import { showPercent } from "../../errors";
import { averageTo } from "../../market/curve";
import type { Market } from "../../market/market";
import type { Progress, Valuation } from "../../workings";
import { reloadValues } from "./reload-values";
import { Sweep, type SweptOption } from "./sweep";
import type { ReloadMethod, ReloadTerms } from "./terms";
import { buildTree, firstStepFrom, type Tree } from "./tree";

/** A step's variance is 4p(1 − p) times the one asked for. Less than this earns a warning. */
const LEAST_VARIANCE_KEPT = 0.95;

/** The original grant, with the value of the reloads that it earns at each step. */
export function originalOption(
  tree: Tree,
  terms: ReloadTerms,
  { price }: Market,
  method: ReloadMethod,
  progress?: Progress,
): SweptOption {
  const reload = reloadValues(tree, terms, method, progress);
  return { price, strike: terms.strike, vestingStep: firstStepFrom(tree, terms.vestingYears), reload };
}

/** The value alone. */
export function reloadValue(terms: ReloadTerms, market: Market, method: ReloadMethod, progress?: Progress): number {
  const tree = buildTree(terms.termYears, market, method);
  const option = originalOption(tree, terms, market, method, progress);
  const isItsOwnReload =
    terms.reloads === Infinity && market.price === terms.strike && terms.vestingYears === terms.reloadVestingYears;
  return isItsOwnReload ? terms.strike * option.reload.values[0] : valueAtGrant(tree, option);
}

/** An option with a reload feature, exercised optimally (Huddart, Jagannathan and Saly, NBER paper 7020). */
export function reloadOption(terms: ReloadTerms, market: Market, method: ReloadMethod, progress?: Progress): Valuation {
  const tree = buildTree(terms.termYears, market, method);
  const option = originalOption(tree, terms, market, method, progress);
  const value = valueAtGrant(tree, option);
  const plainValue = valueAtGrant(tree, originalOption(tree, { ...terms, reloads: 0 }, market, method));
  return {
    value,
    method: "Cox-Ross-Rubinstein tree with reloads, optimal exercise",
    workings: [
      ["Value without reloads", plainValue],
      ["Value of the reload feature", value - plainValue],
      ["Increase from the reload feature", plainValue > 0 ? value / plainValue - 1 : ""],
      ["Value of a reload granted today, per 1.00 of strike", terms.reloads > 0 ? option.reload.values[0] : ""],
      ["Steps", tree.steps],
      ["First exercisable step", option.vestingStep],
      ["Up factor", Math.exp(tree.logUp)],
      ["Up probability, first step", tree.upProbability[0] ?? ""],
      ["Discount factor, first step", tree.discount[0] ?? ""],
      ["Continuous rate", averageTo(market.rate, terms.termYears)],
      ["Dividends", method.dividends],
    ],
    warnings: warningsFor(tree, terms, market, method),
  };
}

function valueAtGrant(tree: Tree, option: SweptOption): number {
  const sweep = new Sweep(tree, option, { firstStep: 0, levels: [0, 0], reachableOnly: true });
  while (sweep.step > 0) sweep.stepBack();
  return sweep.valueAt(0);
}

function warningsFor(tree: Tree, terms: ReloadTerms, market: Market, method: ReloadMethod): string[] {
  const hasReloads = terms.reloads > 0;
  const varianceKept = tree.upProbability.reduce((sum, p) => sum + 4 * p * (1 - p), 0) / tree.steps;
  return [
    hasReloads && "ASC 718 and IFRS 2 leave the reload feature out of grant-date value; each reload is a new grant.",
    hasReloads &&
      method.convention === "published" &&
      tree.exDividend[tree.steps] < 1 &&
      "The published convention values each reload as if dividends had put it out of the money, which understates it.",
    !hasReloads &&
      (terms.taxRate > 0 || terms.reloadVestingYears > 0 || terms.grant === "one-for-one") &&
      "With no reloads, taxRate, grant and reloadVesting have no effect.",
    hasReloads &&
      terms.grant === "one-for-one" &&
      terms.taxRate > 0 &&
      "With grant=one-for-one, taxRate has no effect.",
    market.volatility !== 0 &&
      varianceKept < LEAST_VARIANCE_KEPT &&
      `Steps this long keep only ${showPercent(Number(varianceKept.toFixed(2)))} of the variance. Raise stepsPerYear.`,
  ].filter((warning) => warning !== false);
}
