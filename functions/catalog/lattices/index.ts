import { ACTUARIAL } from "./actuarial";
import { LATTICE } from "./lattice";
import { REFINED } from "./refined";

export const lattices = [LATTICE, REFINED, ACTUARIAL] as const;
