import type { Market } from "../../market/market";
import type { Valuation } from "../../workings";
import { blackScholesValue } from "../black-scholes";
import { equivalentTerm } from "./equivalent-term";
import { type ActuarialTerms, type ExerciseTable, tableModel } from "./rule";
import { type Method, methodWorkings, type Solution, solveLife, solveValue } from "./solve";

/** What the grids aim for, as a share of the price: a fifth of the stated 0.05%, for little more work. */
const ACCURACY = 1e-4;

type Inputs = [terms: ActuarialTerms, market: Market, table: ExerciseTable, method?: Method];

export function actuarialValue(...[terms, market, table, method = {}]: Inputs): Solution {
  return solveValue(tableModel(terms, table), market, method, ACCURACY);
}

export function actuarialLife(...[terms, market, table, method = {}]: Inputs): Solution {
  return solveLife(tableModel(terms, table), market, method);
}

/** Adamson and Peterson's (2004) actuarial model: holders leave as a table says, by price level and year. */
export function actuarialOption(...inputs: Inputs): Valuation & { readonly expectedLifeYears: number } {
  const [terms, market, table] = inputs;
  const value = actuarialValue(...inputs);
  const life = actuarialLife(...inputs);
  const warnings = [...value.warnings, ...life.warnings];
  if (table.probabilities.flat().every((probability) => probability === 0)) {
    warnings.push("Every probability is 0, so the option is held to expiry.");
  } else if (table.levels[0] > 0) {
    warnings.push('Nobody leaves below the lowest level of the table. A row such as "<100%" adds those who do.');
  }
  return {
    value: value.figure,
    expectedLifeYears: life.figure,
    method: `Actuarial binomial model. ${value.method}`,
    workings: [
      ["Expected life", life.figure],
      ["Equivalent term", equivalentTerm(value.figure, terms, market, ACCURACY * market.price) ?? ""],
      ["Black-Scholes value to expiry", blackScholesValue(terms, market)],
      ...methodWorkings(value),
      ["Error estimate of expected life", life.errorEstimate ?? ""],
    ],
    warnings,
  };
}
