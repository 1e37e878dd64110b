import { wizard } from "../../kit";
import { EXAMPLE } from "./example";
import { assumptionsPlan } from "./plan";
import { previewAssumptions } from "./preview";
import { Done, Review } from "./Review";
import { STEPS } from "./steps";

export default wizard({
  steps: STEPS,
  example: EXAMPLE,
  exampleNote:
    "Every step now holds made-up data: a company, two peers, three days of yields and nine years of grants.",
  preview: previewAssumptions,
  Review,
  plan: assumptionsPlan,
  Done,
});
