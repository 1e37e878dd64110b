export { bootstrapZeroRates } from "./bootstrap";
export { type Correlations, historicalCorrelations } from "./correlation";
export type { PriceHistory, Sampling } from "./returns";
export { historicalVolatility, type VolatilitySampling } from "./volatility";
