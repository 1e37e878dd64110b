import { DILUTED } from "./diluted";
import { TRANCHES } from "./tranches";

export const dilution = [DILUTED, TRANCHES] as const;
