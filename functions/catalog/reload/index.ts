export const reload = [] as const;
