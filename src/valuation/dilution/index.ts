export type { Capital, ShareMarket, Tranche } from "./terms";
export { dilutedOption, dilutedTranches } from "./value";
