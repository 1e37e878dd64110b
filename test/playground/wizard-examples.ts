import { examplesPlan } from "../../playground/examples";
import { EXAMPLE as SCENARIO } from "../../taskpane/wizards/scenario/answers";
import { scenarioPlan } from "../../taskpane/wizards/scenario/plan";

/** What "Load the example" writes in each wizard, by the wizard's folder. */
export const EXAMPLE_PLANS = {
  playground: examplesPlan,
  scenario: () => scenarioPlan(SCENARIO),
};
