import type { Serial } from "../../dates/serial";
import { nameKey } from "../register";
import { accountsAt, addTo, type Books, NO_AMOUNTS } from "./accounts";
import { labelOf } from "./expense";

export const EXPENSE_ACCOUNT = "Compensation expense";

export interface JournalLine {
  readonly entry: string;
  readonly account: string;
  readonly department: string;
  /** A debit is positive, and a credit negative. */
  readonly cents: number;
}

/** The entries for the period after `opening` up to `closing`. Each one balances; lines of nothing are left out. */
export function journalOf(books: Books, opening: Serial, closing: Serial): JournalLine[] {
  const change = { ...NO_AMOUNTS };
  const departments = new Map<string, { department: string; cents: number }>();
  for (const { balances } of accountsAt(books, [opening, closing])) {
    const [before, after] = balances;
    addTo(change, after);
    addTo(change, before, -1);
    const department = labelOf(after.labels, "department");
    const line = departments.get(nameKey(department)) ?? { department, cents: 0 };
    line.cents += after.cost - before.cost;
    departments.set(nameKey(department), line);
  }

  const equity =
    books.register.policy.standard === "ifrs2" ? "Share-based payment reserve" : "Additional paid-in capital";
  const liability = "Cash-settled award liability";
  const cashSettledCost = change.liability + change.cashPaid;
  const entry = (name: string, lines: Record<string, number>): JournalLine[] =>
    Object.entries(lines).map(([account, cents]) => ({ entry: name, account, department: "", cents }));
  return [
    ...[...departments.values()].map((line) => ({ entry: "Compensation cost", account: EXPENSE_ACCOUNT, ...line })),
    ...entry("Compensation cost", { [equity]: cashSettledCost - change.cost, [liability]: -cashSettledCost }),
    ...entry("Cash settlement", { [liability]: change.cashPaid, Cash: -change.cashPaid }),
    ...entry("Deferred tax", {
      "Deferred tax asset": change.deferredTaxAsset,
      "Deferred tax expense": change.deferredTaxInEquity - change.deferredTaxAsset,
      [equity]: -change.deferredTaxInEquity,
    }),
    ...entry("Current tax", {
      "Income taxes payable": change.currentTaxBenefit,
      "Current tax expense": change.currentTaxInEquity - change.currentTaxBenefit,
      [equity]: -change.currentTaxInEquity,
    }),
  ].filter(({ cents }) => cents !== 0);
}
