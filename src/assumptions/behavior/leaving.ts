import { DAYS_PER_YEAR } from "../../dates/serial";
import { countDecisions, type Spell, unitsOf } from "./spells";

export interface LeavingRate {
  /** A yearly probability. Undefined when no option was ever at risk. */
  readonly rate: number | undefined;
  readonly departures: number;
  readonly optionYears: number;
}

/** Options held by leavers over the years that options were vested and held. */
export function exitRate(spells: readonly Spell[]): LeavingRate {
  const days = ({ vestedOn, leftOn, endedOn }: Spell): number =>
    vestedOn === undefined ? 0 : Math.max(0, (leftOn ?? endedOn) - vestedOn);
  return rateOf(spells, "left", days);
}

/** Options forfeited over the years that options were unvested. */
export function forfeitureRate(spells: readonly Spell[]): LeavingRate {
  return rateOf(spells, "forfeited", ({ grantDate, vestedOn, endedOn }) => (vestedOn ?? endedOn) - grantDate);
}

/** Occurrences over exposure: the most likely constant intensity, in which a censored spell adds only its time. */
function rateOf(spells: readonly Spell[], ending: Spell["ending"], daysAtRisk: (spell: Spell) => number): LeavingRate {
  const gone = spells.filter((spell) => spell.ending === ending);
  const optionYears = spells.reduce((sum, spell) => sum + spell.units * daysAtRisk(spell), 0) / DAYS_PER_YEAR;
  const rate = optionYears > 0 ? -Math.expm1(-unitsOf(gone) / optionYears) : undefined;
  return { rate, departures: countDecisions(gone), optionYears };
}
