export const dilution = [] as const;
