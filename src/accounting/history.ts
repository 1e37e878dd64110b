import { LAST_SERIAL, type Serial } from "../dates/serial";
import type { Movement } from "./ledger/award";
import { awardAt } from "./ledger/replay";
import type { Grant, Register } from "./register";

/** What became of one grant's units. */
export interface AwardHistory {
  readonly grant: Grant;
  /** In date order. Units still held on the expiry date expire on it. */
  readonly movements: readonly Movement[];
  readonly leftOn: Serial | undefined;
  readonly expiry: Serial | undefined;
}

/** Every grant made by the end of `date`, with its events so far, whenever they were entered. */
export function awardHistory({ entries, policy }: Register, date = LAST_SERIAL): AwardHistory[] {
  return entries
    .filter(({ grant }) => grant.grantDate <= date)
    .map((entry) => {
      const { grant, movements, leftOn, expiry } = awardAt(entry, policy, date, Infinity);
      return { grant, movements, leftOn, expiry: Number.isFinite(expiry) ? expiry : undefined };
    });
}
