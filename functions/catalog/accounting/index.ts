import { EPS } from "./eps";
import { EXPENSE } from "./expense";
import { ROLLFORWARD } from "./roll-forward";
import { TERM, VESTING } from "./vesting";

export const accounting = [TERM, VESTING, EXPENSE, ROLLFORWARD, EPS] as const;
