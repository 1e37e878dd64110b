import { HURDLE } from "./hurdle";
import { MONTECARLO } from "./montecarlo";
import { TSR } from "./tsr";

export const simulation = [MONTECARLO, HURDLE, TSR] as const;
