import type { Serial } from "../dates/serial";
import type { Schedule, VestingTerms } from "./vesting";

export const AWARD_TYPES = ["option", "ISO", "NSO", "RSU", "RSA", "PSU", "SAR", "cash SAR"] as const;
export const CONDITIONS = ["service", "performance", "market"] as const;
export const EVENT_KINDS = [
  "leave",
  "forfeit",
  "exercise",
  "expire",
  "cancel",
  "estimate",
  "outcome",
  "modify",
  "regrant",
  "remeasure",
] as const;
export const STANDARDS = ["asc718", "ifrs2"] as const;
export const ATTRIBUTIONS = ["straight-line", "accelerated", "sequential"] as const;
export const FORFEITURE_POLICIES = ["actual", "estimated"] as const;
export const DAY_COUNTS = ["actual", "months"] as const;

export type AwardType = (typeof AWARD_TYPES)[number];
export type EventKind = (typeof EVENT_KINDS)[number];
export type Attribution = (typeof ATTRIBUTIONS)[number];

/** What a grant's fair value was computed from, for the disclosures. */
export interface GrantAssumptions {
  readonly expectedTermYears?: number;
  readonly volatility?: number;
  readonly rate?: number;
  readonly dividendYield?: number;
}

export interface Grant extends VestingTerms, GrantAssumptions {
  /** Where messages say it is. */
  readonly row: number;
  readonly id: string;
  /** Per unit, at the grant date. */
  readonly fairValue: number;
  readonly type: AwardType;
  readonly condition: (typeof CONDITIONS)[number];
  readonly strike?: number;
  /** The last day on which it can be exercised. */
  readonly expiry?: Serial;
  readonly holder?: string;
  readonly department?: string;
  /** From this date the holder keeps the award on leaving. */
  readonly retirementEligible?: Serial;
  /** All but an ISO, if left out. */
  readonly deductible?: boolean;
  /** For diluted shares: the share of the units that would be earned if the condition were tested now. */
  readonly conditionMet?: number;
}

export interface LedgerEvent {
  readonly row: number;
  readonly date: Serial;
  readonly kind: EventKind;
  readonly grantId?: string;
  /** With no `grantId`, the event is for this holder's grants. */
  readonly holder?: string;
  readonly quantity?: number;
  readonly value?: number;
  /** When it became known, if that was later than `date`. */
  readonly entered?: Serial;
  readonly newStrike?: number;
  /** For the unvested units, counted from `date`. */
  readonly newVesting?: Schedule;
  readonly newExpiry?: Serial;
}

export interface Policy {
  readonly standard: (typeof STANDARDS)[number];
  /** For service awards under ASC 718. All others are accelerated. */
  readonly attribution: Attribution;
  readonly forfeitures: (typeof FORFEITURE_POLICIES)[number];
  /** Yearly. */
  readonly forfeitureRate: number;
  readonly dayCount: (typeof DAY_COUNTS)[number];
}

/** Something wrong or doubtful in one row. */
export interface Finding {
  readonly table: string;
  readonly row: number;
  readonly reason: string;
}

/** A grant with its events, by date and then by row. */
export interface Entry {
  readonly grant: Grant;
  readonly events: readonly LedgerEvent[];
}

/** Grants and events checked together. No figure may be taken from it while it has problems. */
export interface Register {
  readonly policy: Policy;
  readonly entries: readonly Entry[];
  readonly problems: readonly Finding[];
  readonly warnings: readonly Finding[];
}

/** Delivered as a share on vesting, with nothing to pay. */
export const FULL_VALUE_TYPES: readonly AwardType[] = ["RSU", "RSA", "PSU"];

export function isFullValue({ type }: Grant): boolean {
  return FULL_VALUE_TYPES.includes(type);
}

export function isCashSettled({ type }: Grant): boolean {
  return type === "cash SAR";
}

export function attributionOf({ condition }: Grant, policy: Policy): Attribution {
  return condition === "service" && policy.standard === "asc718" ? policy.attribution : "accelerated";
}

/** Holders and departments are the same whatever their case and spacing. */
export function nameKey(name: string): string {
  return name.toLowerCase().replace(/\s+/g, " ");
}
