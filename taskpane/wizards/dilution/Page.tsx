import { wizard } from "../../kit";
import { EXAMPLE } from "./answers";
import { dilutionPlan } from "./plan";
import { previewDilution } from "./preview";
import { Review } from "./Review";
import { STEPS } from "./steps";

export default wizard({
  steps: STEPS,
  example: EXAMPLE,
  exampleNote: "Every step now holds a made-up company with five tranches, in the market of Bodurtha's average firm.",
  preview: previewDilution,
  Review,
  plan: dilutionPlan,
});
