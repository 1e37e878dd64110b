import { wizard } from "../../kit";
import { EXAMPLE } from "./example";
import { marketAwardPlan } from "./plan";
import { previewAward } from "./preview";
import { Review } from "./Review";
import { STEPS } from "./steps";

export default wizard({
  steps: STEPS,
  example: EXAMPLE,
  exampleNote: "Every step now holds a made-up award: 40,000 relative-TSR units, with three years of invented prices.",
  preview: previewAward,
  Review,
  plan: marketAwardPlan,
});
