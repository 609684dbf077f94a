import type { HiddenType, Household, Person } from "../household.js";
import { type Corridor, isAbroad } from "../inputs.js";

/** What is known of someone in one year. */
export interface Sighting {
  /** The line of this year's row in the file, or of the next row if the year has none. */
  readonly line: number;
  /** Where they may have lived. */
  readonly places: readonly number[];
  readonly legal: boolean;
  readonly married: boolean;
  readonly crossing?: number;
  readonly wage?: number;
}

export interface History {
  readonly id: string;
  readonly person: Person;
  readonly firstYear: number;
  /** One for every year. The first has one place, which is given and not chosen. */
  readonly years: readonly Sighting[];
  /** Missing if it is not known. */
  readonly works?: boolean;
}

/** One term of the likelihood: a couple, the husband first, or someone alone. */
export interface Observed {
  /** Whose problem they solve. For someone who may yet marry, it includes the spouse they expect. */
  readonly household: Household;
  readonly histories: readonly History[];
}

export function isSurelyAbroad(corridor: Corridor, { places }: Sighting): boolean {
  return places.every((place) => isAbroad(corridor, place));
}

/** Whether a type agrees with where people start. The likelihood is conditional on that, as in Lessem's (2017) Eq. 37. */
export function fitsStart(corridor: Corridor, type: HiddenType, { person, years: [first] }: History): boolean {
  const isIdle = person.sex === "female" && !type.womanWorks;
  return (type.mover || !isSurelyAbroad(corridor, first)) && !(isIdle && first.wage !== undefined);
}

/** False if the history rules the type out whatever the parameters, so that it need not be solved. */
export function fitsHistory(corridor: Corridor, type: HiddenType, { person, years, works }: History): boolean {
  if (person.sex === "female" && works === !type.womanWorks) return false;
  return type.mover || !years.some((year) => isSurelyAbroad(corridor, year));
}
