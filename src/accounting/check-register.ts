import { isoDate } from "../dates/serial";
import { InputError } from "../errors";
import { newAward } from "./ledger/award";
import { applyEvent } from "./ledger/replay";
import {
  type Entry,
  type EventKind,
  type Finding,
  type Grant,
  isCashSettled,
  isFullValue,
  type LedgerEvent,
  nameKey,
  type Policy,
  type Register,
} from "./register";
import { instalmentCount, lastVestDate, unitsMismatch } from "./vesting";

/** Tranches times the periods and events that touch them: some tens of seconds of work. */
const MAX_WORK = 2e9;
const MAX_MODIFICATIONS = 20;

type Field = "quantity" | "value" | "newStrike" | "newVesting" | "newExpiry";
const FIELD_NAMES: Record<Field, string> = {
  quantity: "Quantity",
  value: "Value",
  newStrike: "New strike",
  newVesting: "New vesting",
  newExpiry: "New expiry",
};
const ALL_FIELDS = Object.keys(FIELD_NAMES) as Field[];

interface EventShape {
  readonly uses: readonly Field[];
  /** What the event lacks, if anything. */
  readonly lacks?: (event: LedgerEvent) => string | false;
  /** The only grants that it can be for. */
  readonly only?: readonly [fits: (grant: Grant) => boolean, description: string];
}

const needsUnits = ({ quantity }: LedgerEvent): string | false => !quantity && "a Quantity above 0";
const needsValue = ({ value }: LedgerEvent): string | false => !value && "a Value above 0";

const SHAPES: Record<EventKind, EventShape> = {
  leave: { uses: [] },
  forfeit: { uses: ["quantity"], lacks: needsUnits },
  exercise: { uses: ["quantity", "value"], lacks: needsUnits },
  expire: { uses: ["quantity", "value"] },
  cancel: { uses: ["quantity", "value"] },
  estimate: { uses: ["quantity"], lacks: ({ quantity }) => quantity === undefined && "a Quantity, which may be 0" },
  outcome: {
    uses: ["value", "newStrike"],
    lacks: needsValue,
    only: [
      (grant) => grant.condition === "performance" && !isCashSettled(grant),
      "an equity-settled performance award",
    ],
  },
  modify: {
    uses: ALL_FIELDS,
    lacks: (event) => ALL_FIELDS.every((field) => event[field] === undefined) && "the added value per unit in Value",
  },
  regrant: { uses: ALL_FIELDS, lacks: needsValue },
  remeasure: {
    uses: ["value"],
    lacks: ({ value }) => value === undefined && "a Value, which may be 0",
    only: [isCashSettled, "a cash SAR: an equity award keeps its grant-date value"],
  },
};

/**
 * Joins events to their grants and tries every one, so that all bad rows are found together.
 * Events for the IDs and holders in `unread` are left out: their grants' own rows are already reported.
 */
export function checkRegister(
  grants: readonly Grant[],
  events: readonly LedgerEvent[],
  policy: Policy,
  unread: ReadonlySet<string> = new Set(),
): Register {
  const problems: Finding[] = [];
  const warnings: Finding[] = [];
  const byId = new Map<string, { grant: Grant; events: LedgerEvent[] }>();
  const unsound = new Set<Grant>();
  for (const grant of grants) {
    const first = byId.get(grant.id)?.grant;
    const reason = first ? `is also in row ${first.row}. Give each grant its own ID.` : grantProblem(grant);
    if (reason) problems.push({ table: "grants", row: grant.row, reason: `${grant.id} ${reason}` });
    if (reason) unsound.add(first ?? grant);
    if (!first) byId.set(grant.id, { grant, events: [] });
    const doubt = grantDoubt(grant);
    if (doubt) warnings.push({ table: "grants", row: grant.row, reason: `${grant.id} ${doubt}` });
  }

  const byHolder = groupByHolder(events.length > 0 ? [...byId.values()].map(({ grant }) => grant) : []);
  for (const event of events) {
    if (unread.has(event.grantId ?? event.holder ?? "")) continue;
    const found = grantsFor(event, byId.get(event.grantId ?? "")?.grant, byHolder);
    if (typeof found === "string") problems.push({ table: "events", row: event.row, reason: found });
    else for (const { id } of found) byId.get(id)!.events.push(event);
    const unused = ALL_FIELDS.find((field) => event[field] && !SHAPES[event.kind].uses.includes(field));
    if (unused) {
      warnings.push({ table: "events", row: event.row, reason: `${event.kind} does not use ${FIELD_NAMES[unused]}.` });
    }
  }

  const entries = [...byId.values()];
  for (const entry of entries) entry.events.sort((first, second) => first.date - second.date);
  checkWork(entries, 0);
  for (const entry of entries) if (!unsound.has(entry.grant)) tryEvents(entry, policy, problems, warnings);
  return { policy, entries, problems, warnings: warnings.concat(leaversOtherGrants(entries, byHolder)) };
}

/** Refuses at once a job that would run for minutes. */
export function checkWork(entries: readonly Entry[], periodCount: number): void {
  let work = 0;
  for (const { grant, events } of entries) {
    const changes = events.filter(({ kind }) => kind === "modify" || kind === "regrant");
    const tranches = changes.reduce(
      (count, { newVesting }) => count + (newVesting ? instalmentCount(newVesting) : 0),
      instalmentCount(grant.schedule),
    );
    const replays = Math.min(periodCount, events.filter(({ date, entered = date }) => entered > date).length);
    const size = tranches * (1 + Math.min(changes.length, MAX_MODIFICATIONS)) + events.length;
    work += size * periodCount + 4 * (size - events.length) * (events.length + 5) * (1 + replays);
  }
  if (work <= MAX_WORK) return;
  throw new InputError(
    `the tranches, events and periods come to ${Math.ceil(work / 1e6).toLocaleString("en-US")} million steps, and ` +
      `the limit is ${(MAX_WORK / 1e6).toLocaleString("en-US")} million. Use fewer periods, or split the register.`,
  );
}

function grantProblem(grant: Grant): string | undefined {
  const mismatch = unitsMismatch(grant.schedule, grant.quantity);
  if (mismatch) return `has a schedule that ${mismatch}`;
  if (grant.expiry === undefined || isFullValue(grant) || grant.expiry >= lastVestDate(grant)) return undefined;
  return `expires on ${isoDate(grant.expiry)}, before its last vest date of ${isoDate(lastVestDate(grant))}.`;
}

function grantDoubt(grant: Grant): string | undefined {
  if (grant.type === "PSU" && grant.condition === "service") {
    return "is a PSU with only a service condition. Set its Condition to performance or market.";
  }
  return isFullValue(grant) && grant.strike ? `has a Strike, which a ${grant.type} grant does not use.` : undefined;
}

function groupByHolder(grants: readonly Grant[]): Map<string, Grant[]> {
  const byHolder = new Map<string, Grant[]>();
  for (const grant of grants) {
    if (grant.holder === undefined) continue;
    const key = nameKey(grant.holder);
    if (!byHolder.get(key)?.push(grant)) byHolder.set(key, [grant]);
  }
  return byHolder;
}

/** The grants that an event is for, or what is wrong with it. */
function grantsFor(event: LedgerEvent, named: Grant | undefined, byHolder: Map<string, Grant[]>): Grant[] | string {
  const { kind, date, grantId, holder } = event;
  const who = grantId ?? holder;
  if (who === undefined) return `the ${kind} needs a Grant ID or a Holder.`;
  const subject = `the ${kind} of ${who} on ${isoDate(date)}`;
  const { lacks, only } = SHAPES[kind];
  const lacking = lacks?.(event);
  if (lacking) return `${subject} needs ${lacking}.`;
  if ((event.value ?? 0) < 0 && kind !== "modify") return `${subject} has a Value below 0.`;
  if (named?.holder && holder && nameKey(named.holder) !== nameKey(holder)) {
    return `${subject} names ${holder}, but that grant is held by ${named.holder}.`;
  }
  const held = named ? [named] : byHolder.get(nameKey(who));
  if (!held) {
    const zeros = /^\d+$/.test(who) ? " If the ID has leading zeros, enter it as text." : "";
    return `there is no ${grantId ? "grant" : "holder"} ${who} in grants.${zeros}`;
  }
  const granted = held.filter(({ grantDate }) => grantDate <= date);
  if (granted.length === 0) return `${subject} is before the grant date of ${isoDate(held[0].grantDate)}.`;
  const fitting = only ? granted.filter(only[0]) : granted;
  if (only && fitting.length === 0) return `${subject} can only be for ${only[1]}.`;
  const countsUnits = kind === "estimate" || (event.quantity && kind !== "leave");
  if (countsUnits && fitting.length > 1) {
    return `${subject} has a Quantity, but that holder has ${fitting.length} grants. Give the Grant ID.`;
  }
  return fitting;
}

function tryEvents({ grant, events }: Entry, policy: Policy, problems: Finding[], warnings: Finding[]): void {
  if (events.length === 0) return;
  const award = newAward(grant, policy);
  let modifications = 0;
  for (const event of events) {
    const noteIn = (findings: Finding[]) => (reason: string) => {
      const subject = `the ${event.kind} of ${grant.id} on ${isoDate(event.date)}`;
      findings.push({ table: "events", row: event.row, reason: `${subject} ${reason}` });
    };
    if ((event.kind === "modify" || event.kind === "regrant") && ++modifications > MAX_MODIFICATIONS) {
      return noteIn(problems)(`is past the limit of ${MAX_MODIFICATIONS} modifications to one grant.`);
    }
    applyEvent(award, event, { refuse: noteIn(problems), warn: noteIn(warnings) });
  }
}

/** A leave by Grant ID ends that grant alone, which is seldom meant when the holder has others still vesting. */
function leaversOtherGrants(entries: readonly Entry[], byHolder: Map<string, Grant[]>): Finding[] {
  const leaves = new Map(entries.map(({ grant, events }) => [grant, events.find(({ kind }) => kind === "leave")]));
  return [...byHolder.values()].flatMap((held) => {
    const leave = held.map((grant) => leaves.get(grant)).find(Boolean);
    const running = (grant: Grant): boolean => grant.grantDate <= leave!.date && leave!.date < lastVestDate(grant);
    const missed = leave && held.find((grant) => !leaves.get(grant) && running(grant));
    if (!missed) return [];
    const reason = `${missed.holder} leaves, but ${missed.id} goes on vesting. Name the Holder alone to end all their grants.`;
    return [{ table: "events", row: leave.row, reason }];
  });
}
