export { bootstrapZeroRates } from "./bootstrap";
export { type Correlations, historicalCorrelations } from "./correlation";
export type { PriceHistory, Sampling as ReturnSampling } from "./returns";
export { historicalVolatility, type VolatilitySampling } from "./volatility";
