import { ACTUARIAL } from "./actuarial";
import { LATTICE } from "./lattice";
import { REFINED } from "./refined";
import { SHIFT } from "./shift";

export const lattices = [LATTICE, REFINED, ACTUARIAL, SHIFT] as const;
