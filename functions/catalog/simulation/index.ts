import { MONTECARLO } from "./montecarlo";

export const simulation = [MONTECARLO] as const;
