import { InputError } from "../../errors";
import type { Market } from "../../market/market";
import type { Working } from "../../workings";
import { blackScholesValue } from "../black-scholes";
import { converge } from "./converge";
import { intensityAt, type LatticeModel, type NodeRule } from "./rule";
import { buildTree } from "./tree";
import { treeLife, treeValue } from "./tree-walk";

/** The stated accuracy of a converged expected life. */
const LIFE_TOLERANCE_YEARS = 0.002;

export interface Method {
  /** The textbook tree with this many steps. Without it, the converged continuous-time result. */
  readonly steps?: number;
}

/** A figure and how it was found. */
export interface Solution {
  readonly figure: number;
  readonly method: string;
  /** Absent for a tree, whose figure is exact for that tree. */
  readonly errorEstimate?: number;
  readonly steps?: number;
  readonly nodes?: number;
  readonly warnings: readonly string[];
}

/** A model's value. `accuracy` is the error allowed in the converged value, as a share of the price. */
export function solveValue(model: LatticeModel, market: Market, { steps }: Method, accuracy: number): Solution {
  if (steps !== undefined) return onTree(treeValue(model, buildTree(market, model.termYears, steps)), steps);
  if (isHeldToExpiry(model)) {
    return exactly(blackScholesValue(model, market) * Math.exp(-model.preVestExitIntensity * model.vestingYears));
  }
  const exercisableNow = model.vestingYears === 0 && model.ruleAt(0).optimal;
  const least = exercisableNow ? Math.max(market.price - model.strike, 0) : 0;
  return onGrids(model, market, "value", accuracy * market.price, [least, market.price]);
}

/** The risk-neutral expected years to exercise, exit or expiry, for an option that vests. */
export function solveLife(model: LatticeModel, market: Market, { steps }: Method): Solution {
  if (steps !== undefined) return onTree(treeLife(model, buildTree(market, model.termYears, steps)), steps);
  if (isHeldToExpiry(model)) return exactly(model.termYears);
  return onGrids(model, market, "life", LIFE_TOLERANCE_YEARS, [model.vestingYears, model.termYears]);
}

/** How a value was found, for a model's workings. */
export function methodWorkings({ errorEstimate, steps, nodes }: Omit<Solution, "figure">): Working[] {
  return [
    ["Error estimate", errorEstimate ?? ""],
    ["Time steps", steps ?? ""],
    ["Price nodes", nodes ?? ""],
  ];
}

function isHeldToExpiry(model: LatticeModel): boolean {
  const { vestingYears, termYears, changeYears } = model;
  const isIdle = (rule: NodeRule): boolean => !rule.optimal && rule.bands.length === 1 && intensityAt(rule, 0) === 0;
  return [vestingYears, ...changeYears].every(
    (years) => years < vestingYears || years >= termYears || isIdle(model.ruleAt(years)),
  );
}

function exactly(figure: number): Solution {
  return { figure, method: "Black-Scholes-Merton, as the option is held to expiry", errorEstimate: 0, warnings: [] };
}

function onTree(figure: number, steps: number): Solution {
  return { figure, method: "Cox-Ross-Rubinstein tree", steps, nodes: steps + 1, warnings: [] };
}

function onGrids(
  model: LatticeModel,
  market: Market,
  measure: "value" | "life",
  tolerance: number,
  [least, most]: [number, number],
): Solution {
  const { figure, errorEstimate, steps, nodes } = converge(model, market, measure, tolerance);
  if (Number.isNaN(figure)) {
    throw new InputError("these inputs are too extreme for the lattice. Check the price, the term and the volatility.");
  }
  return {
    figure: Math.min(Math.max(figure, least), most),
    method: "Implicit lattices, extrapolated to continuous time",
    errorEstimate,
    steps,
    nodes,
    warnings:
      errorEstimate > tolerance
        ? [`The finest grid leaves the ${measure} uncertain by about ${errorEstimate.toPrecision(2)}.`]
        : [],
  };
}
