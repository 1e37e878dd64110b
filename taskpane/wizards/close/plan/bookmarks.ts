/** The version of the package's bookmarks and lists, which closing a period depends on. */
export const PACKAGE_FORMAT = 1;

/** The cells that the pane finds again in order to close a period. Packages already written rely on these names. */
export const BOOKMARKS = {
  period: "Reporting_period",
  status: "Period_status",
  checks: "Package_checks",
  expense: "Period_expense",
  settings: "Expense_settings",
  grants: "Grant_list",
  events: "Event_list",
  periods: "Period_list",
  assumptions: "Assumption_list",
  prices: "Price_list",
  booked: "Booked_list",
} as const;
