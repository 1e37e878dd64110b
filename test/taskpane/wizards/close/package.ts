import { callsOn } from "../../../../taskpane/kit/calls";
import { closePlan } from "../../../../taskpane/wizards/close/plan";
import { previewClose } from "../../../../taskpane/wizards/close/preview";
import { call } from "../../../support/eso";

export const calls = callsOn({ call: async (name, args) => call(name, ...args) });

export async function planOf(answers) {
  return closePlan(answers, await previewClose(answers, calls));
}
