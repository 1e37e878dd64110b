import { expect, test } from "vitest";
import { draftsOf, readForm } from "../../../../taskpane/kit/wizard/form";
import { EXAMPLE } from "../../../../taskpane/wizards/scenario/answers";
import { STEPS } from "../../../../taskpane/wizards/scenario/steps";

const formWith = (typed) => readForm(STEPS, { ...draftsOf(STEPS, EXAMPLE), ...typed });
const blockerOf = (typed) => formWith(typed).find(({ blocker }) => blocker)?.blocker.message;
const tier = (atLeast, strikeChange = "0") => ({ atLeast, quantityChange: "0%", strikeChange });

test("the example reads back from the form unchanged", () => {
  expect(blockerOf({})).toBeUndefined();
  expect(formWith({}).at(-1).answers).toEqual(EXAMPLE);
});

test("a design is asked only what it needs", () => {
  const { answers } = formWith({ design: "service", indexVolatility: { text: "nonsense" } }).at(-1);
  expect(Object.keys(answers).filter((name) => /tier|index|measure|correlation/i.test(name))).toEqual([]);
  expect(answers.expectations).toEqual([{ retention: 0.97 }, { retention: 0.95 }, { retention: 0.92 }]);
});

test("there is a row for each period through vesting, and a blank one repeats the last estimate", () => {
  const { answers } = formWith({ periods: "quarters", vestingYears: { text: "1.1" } }).at(-1);
  expect(answers.expectations.map(({ retention }) => retention)).toEqual([0.97, 0.95, 0.92, 0.92, 0.92]);
});

test.each([
  [{ volatility: { text: "40" } }, /^Volatility is "40", but must be .*did you mean 40%\?$/],
  [{ vestingYears: { text: "6" } }, /vesting is 6 years, but must be at most the contractual term of 5/],
  [{ expectedTermYears: { text: "2" } }, /Expected term is 2 years, but must be from the vesting period of 3/],
  [{ tiers: [tier("5%"), tier("20%")] }, /blank in exactly one tier/],
  [{ tiers: [tier(""), tier("5%"), tier("0.05")] }, /Two tiers start at the same result/],
  [{ tiers: [tier(""), tier("5%", "-58")] }, /takes the strike of 58 to 0 or less/],
  [{ tiers: [tier(""), tier("5")] }, /At least in tier 2 is 5, which needs a % sign: 5% or 500%\?/],
  [{ expectations: [{ retention: "97", result: "1%" }] }, /Retention in Year 1 is "97".*did you mean 97%/],
])("%j is refused", (typed, message) => {
  expect(blockerOf(typed)).toMatch(message);
});
