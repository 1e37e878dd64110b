import type { InputError } from "../../../src/errors";
import { type Field, type Outcome, outcomeOf } from "../fields/field";
import type { Question, Step } from "./definition";

/** What has been typed, by field name. */
export type Drafts = Readonly<Record<string, unknown>>;

export interface AskedField {
  readonly name: string;
  readonly field: Field<unknown>;
  readonly draft: unknown;
  readonly error?: InputError;
}

export interface AskedStep<Answers> {
  readonly step: Step<Answers>;
  readonly fields: readonly AskedField[];
  /** The valid answers up to and including this step. */
  readonly answers: Answers;
  /** Why the user cannot go beyond this step. */
  readonly blocker?: InputError;
}

/** The last reading of each field, since reading an imported table at every keystroke would be slow. */
const lastReadings = new WeakMap<Field<unknown>, { draft: unknown; outcome: Outcome<unknown> }>();

function readField(field: Field<unknown>, draft: unknown): Outcome<unknown> {
  const last = lastReadings.get(field);
  if (last && last.draft === draft) return last.outcome;
  const outcome = outcomeOf(() => field.read(draft));
  lastReadings.set(field, { draft, outcome });
  return outcome;
}

function* fieldsOf<Answers>(step: Step<Answers>, earlier: Partial<Answers>): Generator<[string, Field<unknown>]> {
  for (const [name, question] of Object.entries(step.fields) as [string, Question<Answers, unknown>][]) {
    const field = typeof question === "function" ? question({ ...earlier }) : question;
    if (field) yield [name, field];
  }
}

/** The steps that apply to what has been typed, each with its fields read. */
export function readForm<Answers>(steps: readonly Step<Answers>[], drafts: Drafts): AskedStep<Answers>[] {
  const valid: Record<string, unknown> = {};
  const asked: AskedStep<Answers>[] = [];
  for (const step of steps) {
    const fields: AskedField[] = [];
    for (const [name, field] of fieldsOf(step, valid as Partial<Answers>)) {
      const draft = name in drafts ? drafts[name] : field.initial;
      const outcome = readField(field, draft);
      if (!outcome.error) valid[name] = outcome.value;
      fields.push({ name, field, draft, error: outcome.error });
    }
    if (fields.length === 0 && Object.keys(step.fields).length > 0) continue;
    const answers = { ...valid } as Answers;
    const fieldError = fields.find(({ error }) => error)?.error;
    const canCheck = !fieldError && asked.every(({ blocker }) => !blocker);
    asked.push({
      step,
      fields,
      answers,
      blocker: canCheck ? outcomeOf(() => step.check?.(answers)).error : fieldError,
    });
  }
  return asked;
}

/** The drafts that read as these answers. */
export function draftsOf<Answers>(steps: readonly Step<Answers>[], answers: Answers): Drafts {
  const given = answers as Record<string, unknown>;
  const fields = steps.flatMap((step) => [...fieldsOf(step, answers)]);
  return Object.fromEntries(
    fields.map(([name, field]) => [name, given[name] === undefined ? field.initial : field.draftOf(given[name])]),
  );
}

/** Catches an answer that no step asks for, or that two steps do. */
export function checkCoverage<Answers extends object>(steps: readonly Step<Answers>[], example: Answers): void {
  const names = steps.flatMap((step) => Object.keys(step.fields));
  const odd = [...Object.keys(example), ...names].find((name) => names.filter((other) => other === name).length !== 1);
  if (odd) throw new Error(`The answer ${odd} must be a field of exactly one step.`);
}
