export { InputError } from "./errors";
export { type Compounding, fromContinuous, toContinuous } from "./market/compounding";
export { type Curve, type CurvePoint, rateCurve, type TermStructure, volatilityCurve } from "./market/curve";
export type { FlatMarket, Market } from "./market/market";
export { blackScholes, type Greeks, type OptionType } from "./valuation/black-scholes";
export type { GrantTerms, HolderBehavior, OptionTerms } from "./valuation/terms";
export type { Progress, Valuation, Working } from "./workings";
