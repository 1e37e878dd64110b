import { examplesPlan } from "../../playground/examples";
import { callsOn } from "../../taskpane/kit/calls";
import { EXAMPLE as ASSUMPTIONS } from "../../taskpane/wizards/assumptions/example";
import { assumptionsPlan } from "../../taskpane/wizards/assumptions/plan";
import { previewAssumptions } from "../../taskpane/wizards/assumptions/preview";
import { EXAMPLE as CLOSE } from "../../taskpane/wizards/close/example";
import { closePlan } from "../../taskpane/wizards/close/plan";
import { previewClose } from "../../taskpane/wizards/close/preview";
import { EXAMPLE as DILUTION } from "../../taskpane/wizards/dilution/answers";
import { dilutionPlan } from "../../taskpane/wizards/dilution/plan";
import { EXAMPLE as GRANT } from "../../taskpane/wizards/grant/answers";
import { grantPlan } from "../../taskpane/wizards/grant/plan";
import { EXAMPLE as AWARD } from "../../taskpane/wizards/market-award/example";
import { marketAwardPlan } from "../../taskpane/wizards/market-award/plan";
import { previewAward } from "../../taskpane/wizards/market-award/preview";
import { EXAMPLE as RELOAD } from "../../taskpane/wizards/reload/answers";
import { reloadPlan } from "../../taskpane/wizards/reload/plan";
import { EXAMPLE as SCENARIO } from "../../taskpane/wizards/scenario/answers";
import { scenarioPlan } from "../../taskpane/wizards/scenario/plan";
import { call } from "../support/eso";

const calls = callsOn({ call: async (name, args) => call(name, ...args) });

/** What "Load the example" writes in each wizard, by the wizard's folder. */
export const EXAMPLE_PLANS = {
  playground: examplesPlan,
  scenario: () => scenarioPlan(SCENARIO),
  grant: () => grantPlan(GRANT),
  reload: () => reloadPlan(RELOAD),
  dilution: () => dilutionPlan(DILUTION),
  close: async () => closePlan(CLOSE, await previewClose(CLOSE, calls)),
  assumptions: async () => assumptionsPlan(ASSUMPTIONS, await previewAssumptions(ASSUMPTIONS, calls)),
  "market-award": async () => marketAwardPlan(AWARD, await previewAward(AWARD, calls)),
};
