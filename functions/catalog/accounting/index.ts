export const accounting = [] as const;
