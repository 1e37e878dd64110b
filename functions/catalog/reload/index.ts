import { RELOAD } from "./reload";

export const reload = [RELOAD] as const;
