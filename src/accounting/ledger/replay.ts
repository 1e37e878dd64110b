import type { Serial } from "../../dates/serial";
import type { Entry, EventKind, LedgerEvent, Policy } from "../register";
import { advance, type Award, newAward } from "./award";
import { cancel, exercise, expire, forfeit, leave } from "./departures";
import { estimate } from "./estimates";
import { modify, outcome, regrant, remeasure } from "./modifications";
import { NO_NOTES, type Notes } from "./notes";

const RULES: Record<EventKind, (award: Award, event: LedgerEvent, notes: Notes) => void> = {
  leave,
  forfeit,
  exercise,
  expire,
  cancel,
  estimate,
  outcome,
  modify,
  regrant,
  remeasure,
};

/** Units that vest on an event's day have vested before it, and an award that expires that day has not lapsed yet. */
export function applyEvent(award: Award, event: LedgerEvent, notes: Notes): void {
  advance(award, event.date, event.date - 1);
  RULES[event.kind](award, event, notes);
}

/** The award at the end of `date`, from the events entered by `knownOn`. */
export function awardAt({ grant, events }: Entry, policy: Policy, date: Serial, knownOn = date): Award {
  const award = newAward(grant, policy);
  applyBetween(award, events, -Infinity, date, knownOn);
  return award;
}

/**
 * `awardAt` for a rising series of dates. It carries one award forward, so each result holds only until the next
 * call, and it starts again when an event turns up late.
 */
export function awardTimeline(entry: Entry, policy: Policy): (date: Serial) => Award {
  let award: Award | undefined;
  let reached = -Infinity;
  return (date) => {
    const turnedUp = (event: LedgerEvent): boolean =>
      event.date <= reached && event.entered !== undefined && event.entered > reached && event.entered <= date;
    if (!award || entry.events.some(turnedUp)) award = awardAt(entry, policy, date);
    else applyBetween(award, entry.events, reached, date, date);
    reached = date;
    return award;
  };
}

function applyBetween(award: Award, events: Entry["events"], after: Serial, last: Serial, knownOn: Serial): void {
  for (const event of events) {
    if (event.date > last) break;
    if (event.date > after && (event.entered ?? event.date) <= knownOn) applyEvent(award, event, NO_NOTES);
  }
  advance(award, last, last);
}
