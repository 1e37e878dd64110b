import { type Formula, fx, type Term } from "../../sheets";
import { YEAR_DECIMALS } from "./preview";

export function yearsText(years: Term): Formula {
  return fx`FIXED(${years},${YEAR_DECIMALS},TRUE)`;
}

/** One line of an `output=details` call. */
export function detail(label: string, details: Term): Formula {
  return fx`VLOOKUP(${label},${details},2,FALSE)`;
}
