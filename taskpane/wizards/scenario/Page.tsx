import { wizard } from "../../kit";
import { EXAMPLE } from "./answers";
import { scenarioPlan } from "./plan";
import { previewScenarios } from "./preview";
import { Review } from "./Review";
import { STEPS } from "./steps";

export default wizard({
  steps: STEPS,
  example: EXAMPLE,
  exampleNote: "Every step now holds the ASC 718 case of Boschen, Jones and Smith: 500,000 options under four designs.",
  preview: previewScenarios,
  Review,
  plan: scenarioPlan,
});
