import { BEHAVIOR } from "./behavior";
import { CORRELATION } from "./correlation";
import { CURVE } from "./curve";
import { VOLATILITY } from "./volatility";

export const assumptions = [VOLATILITY, CORRELATION, CURVE, BEHAVIOR] as const;
