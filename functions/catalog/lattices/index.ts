export const lattices = [] as const;
