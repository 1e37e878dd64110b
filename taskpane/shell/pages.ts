import { type ComponentType, lazy } from "react";

export interface PanePage {
  readonly title: string;
  /** What the user gets from it, in a line. */
  readonly summary: string;
  readonly load: () => Promise<{ default: ComponentType }>;
}

export interface Goal {
  readonly title: string;
  readonly pages: readonly PanePage[];
}

const wizard =
  (folder: string): PanePage["load"] =>
  () =>
    import(`../wizards/${folder}/Page.tsx`);
const tool =
  (folder: string): PanePage["load"] =>
  () =>
    import(`../tools/${folder}/Page.tsx`);

/** The home page: every page of the pane, under what the user wants to do. */
export const GOALS: readonly Goal[] = [
  {
    title: "Work out the expense",
    pages: [
      {
        title: "Expense scenarios",
        summary: "One grant's ASC 718 expense and journal entries, under service, performance or market conditions.",
        load: wizard("scenario"),
      },
      {
        title: "Close the quarter",
        summary: "A whole grant register in; expense, journal entries and disclosures out.",
        load: wizard("close"),
      },
    ],
  },
  {
    title: "Find a fair value",
    pages: [
      {
        title: "Value a grant",
        summary: "Five models side by side, with sensitivities and the size of the award.",
        load: wizard("grant"),
      },
      {
        title: "Market award",
        summary: "Awards that vest on a share price target or on total return against peers.",
        load: wizard("market-award"),
      },
      {
        title: "Reload grant",
        summary: "Options that grant new options when they are exercised.",
        load: wizard("reload"),
      },
      {
        title: "Dilution",
        summary: "A 10-K's options outstanding, valued with and without dilution.",
        load: wizard("dilution"),
      },
    ],
  },
  {
    title: "Support the inputs",
    pages: [
      {
        title: "Assumptions",
        summary: "Volatility, risk-free rate and expected term, from prices, Treasury yields and exercise history.",
        load: wizard("assumptions"),
      },
    ],
  },
  {
    title: "Write and check formulas",
    pages: [
      {
        title: "Functions",
        summary: "Find an ESO function, read its help, try it and insert it.",
        load: tool("functions"),
      },
      {
        title: "Explain this cell",
        summary: "The inputs, workings and warnings behind the selected cell, or why it shows an error.",
        load: tool("explain"),
      },
    ],
  },
  {
    title: "Share or mend the workbook",
    pages: [
      {
        title: "Copy for the auditor",
        summary: "A copy of your sheets that opens without the add-in.",
        load: tool("auditor-copy"),
      },
      { title: "Repair formulas", summary: "Re-enter ESO formulas that are stuck at #NAME?.", load: tool("repair") },
      { title: "Diagnostics", summary: "Versions, pending calls and a self-test.", load: tool("diagnostics") },
    ],
  },
];

/** A page and its component, which loads when first drawn. React keeps a failed load, so each visit makes its own. */
export interface Visit {
  readonly page: PanePage;
  readonly Content: ComponentType;
}

export function visit(page: PanePage): Visit {
  return { page, Content: lazy(page.load) };
}
