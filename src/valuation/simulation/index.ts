export type { Sampling, SimulatedValuation } from "./estimate";
export { monteCarlo, type MonteCarloMethod, type MonteCarloValuation } from "./monte-carlo";
