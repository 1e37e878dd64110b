import { BS } from "./bs";

export const closedForm = [BS] as const;
