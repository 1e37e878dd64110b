/** The three ways to account for the grant, as the pane and the sheet name them. */
export const TREATMENTS = {
  newGrants: "Each reload as a new grant",
  noReload: "No reload feature",
  upFront: "Feature valued up front",
} as const;

export const VALUE_CHART = {
  kind: "column",
  title: "Value by number of reloads",
  categoryTitle: "Reloads allowed",
  valueTitle: "Value per option ($)",
  valueFormat: "price",
} as const;

export const BOUNDARY_CHART = {
  kind: "scatter",
  title: "Exercise when the share price is at or above this line",
  categoryTitle: "Years from grant",
  valueTitle: "Share price ($)",
  categoryFormat: { code: "0.0", width: 10 },
  valueFormat: "price",
} as const;

export const BOUNDARY_NOTE =
  "The line is jagged because the tree's prices move in steps, and it dips before each quarterly dividend. " +
  "It can jump towards expiry, when a reload has little time left to vest and gain value.";

export const EXPENSE_CHART = {
  kind: "column",
  title: "Expense by year under three treatments",
  categoryTitle: "Fiscal year",
  valueTitle: "Expense ($)",
  categoryFormat: "integer",
  valueFormat: "money",
} as const;
