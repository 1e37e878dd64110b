import { ALLOCATE } from "./allocate";
import { BS } from "./bs";
import { ESPP } from "./espp";
import { IMPLIEDVOL } from "./impliedvol";
import { INDEXED } from "./indexed";
import { RATE } from "./rate";

export const closedForm = [BS, INDEXED, ESPP, IMPLIEDVOL, RATE, ALLOCATE] as const;
