export type { Sampling, SimulatedValuation } from "./estimate";
export { type HurdleOption, type HurdleTerms, type HurdleValuation, priceHurdle } from "./hurdle";
export { monteCarlo, type MonteCarloMethod, type MonteCarloValuation } from "./monte-carlo";
export type { PayoutPoint } from "./payout-scale";
export { type PayoutDistribution, relativeTsr, tsrDistribution, type TsrMarket, type TsrTerms } from "./tsr";
