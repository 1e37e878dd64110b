import { wizard } from "../../kit";
import { EXAMPLE } from "./answers";
import { reloadPlan } from "./plan";
import { previewReload } from "./preview";
import { Review } from "./Review";
import { STEPS } from "./steps";

export default wizard({
  steps: STEPS,
  example: EXAMPLE,
  exampleNote:
    "Every step now holds the Norwest grant of Huddart, Jagannathan and Saly. Its first exercise is the paper's; " +
    "the later reloads and prices are made up.",
  preview: previewReload,
  Review,
  plan: reloadPlan,
});
