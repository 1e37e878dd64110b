/** Where an event's rule reports on it. The words follow a phrase like "the exercise of A-17 on 2025-12-31". */
export interface Notes {
  refuse(reason: string): void;
  warn(reason: string): void;
}

/** For replaying events that have been checked already. */
export const NO_NOTES: Notes = { refuse: () => undefined, warn: () => undefined };
