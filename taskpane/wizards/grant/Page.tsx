import { wizard } from "../../kit";
import { EXAMPLE } from "./answers";
import { grantPlan } from "./plan";
import { previewGrant } from "./preview";
import { Review } from "./Review";
import { STEPS } from "./steps";

export default wizard({
  steps: STEPS,
  example: EXAMPLE,
  exampleNote: "Every step now holds a made-up grant: ten-year options at $50 that vest in three years.",
  preview: previewGrant,
  Review,
  plan: grantPlan,
});
