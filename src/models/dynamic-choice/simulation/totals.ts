import { sumOf } from "../../../engine/collections.js";
import { ClusterSums, type Estimate } from "../../jackknife.js";
import type { LifeYear, Respondent } from "./life.js";

/** Years are counted by where they begin, so that each is a chance to leave or to return. */
const MOVES = ["atOrigin", "departures", "abroad", "returns"] as const;
const LIVES = ["people", "movers", "moves", "yearsAbroad"] as const;

/** Lessem (2017): the groups of Table 12, and then those of Tables 3 and 4. */
export const GROUPS = [
  ...["all", "unauthorised", "legal", "husbands", "wives", "single", "partial"],
  ...["singleMen", "singleWomen", "husbandsWifeAtOrigin", "husbandsWifeAbroad", "wivesHusbandAbroad"],
] as const;

export type Group = (typeof GROUPS)[number] | `education${number}`;
/** Tables 15 and 16. Both leave out everyone who gains legal status. */
export type Population = "neverLegal" | "marriedMen";

const OTHERS = [
  ...["people", "legal", "full", "fullMarried", "fullInternalMovers", "fullYearsAbroad", "marriedYearsAbroad"],
  ...["legalWageRatios", "unauthorisedWages"],
] as const;

type Name = (typeof OTHERS)[number] | `${Group}.${(typeof MOVES)[number]}` | `${Population}.${(typeof LIVES)[number]}`;

function groupsOf(person: Respondent, index: number): Group[] {
  const { isMale, spouse, hasFullHistory, education } = person;
  const { isLegal, isMarried } = person.years[index];
  const groups: Group[] = ["all", isLegal ? "legal" : "unauthorised", `education${education}`];
  if (!hasFullHistory) return [...groups, "partial"];
  if (!isMarried || !spouse) return [...groups, "single", isMale ? "singleMen" : "singleWomen"];
  // What each knows in choosing: he, where she was last year; she, where he now is.
  const { isAbroad } = spouse.years[person.firstYear + index - spouse.firstYear - (isMale ? 1 : 0)];
  if (isMale) return [...groups, "husbands", isAbroad ? "husbandsWifeAbroad" : "husbandsWifeAtOrigin"];
  return isAbroad ? [...groups, "wives", "wivesHusbandAbroad"] : [...groups, "wives"];
}

export const isDeparture = (before: LifeYear, now: LifeYear): boolean => !before.isAbroad && now.isAbroad;
export const isReturn = (before: LifeYear, now: LifeYear): boolean => before.isAbroad && !now.isAbroad;
export const isInternalMove = (before: LifeYear, now: LifeYear): boolean =>
  !before.isAbroad && !now.isAbroad && before.place !== now.place;

export function countMoves({ years }: Respondent, isMove: typeof isDeparture): number {
  return sumOf(years, (now, index) => +(index > 0 && isMove(years[index - 1], now)));
}

/** Sums over the whole run. One person's years are not independent, so errors come from leaving out whole people. */
export class Totals {
  private readonly positions: ReadonlyMap<string, number>;
  private readonly sums: ClusterSums;
  readonly educationGroups: readonly Group[];

  constructor(size: number, educationLevels: number) {
    this.educationGroups = Array.from({ length: educationLevels }, (_, level): Group => `education${level}`);
    const names = [
      ...OTHERS,
      ...[...GROUPS, ...this.educationGroups].flatMap((group) => MOVES.map((name) => `${group}.${name}`)),
      ...["neverLegal", "marriedMen"].flatMap((population) => LIVES.map((name) => `${population}.${name}`)),
    ];
    this.positions = new Map(names.map((name, at) => [name, at]));
    this.sums = new ClusterSums(size, names.length);
  }

  add(person: Respondent, number: number): void {
    const sums = this.sums.of(number);
    const add = (name: Name, amount: number | boolean): void => {
      sums[this.at(name)] += +amount;
    };
    const { years, hasFullHistory } = person;
    for (let index = 1; index < years.length; index++) {
      const [before, now] = [years[index - 1], years[index]];
      for (const group of groupsOf(person, index)) {
        add(`${group}.${before.isAbroad ? "abroad" : "atOrigin"}`, 1);
        if (before.isAbroad !== now.isAbroad) add(`${group}.${now.isAbroad ? "departures" : "returns"}`, 1);
      }
      if (now.legalWageRatio === undefined) continue;
      add("legalWageRatios", now.legalWageRatio);
      add("unauthorisedWages", 1);
    }
    const { isLegal, isMarried } = years[years.length - 1];
    const abroad = years.filter(({ isAbroad }) => isAbroad);
    add("people", 1);
    add("legal", isLegal);
    if (hasFullHistory) {
      add("full", 1);
      add("fullMarried", isMarried);
      add("fullInternalMovers", countMoves(person, isInternalMove) > 0);
    }
    if (isLegal) return;
    if (hasFullHistory) {
      add("fullYearsAbroad", abroad.length);
      add("marriedYearsAbroad", abroad.filter((year) => year.isMarried).length);
    }
    const moves = countMoves(person, isDeparture);
    const populations: Population[] = isMarried && person.isMale ? ["neverLegal", "marriedMen"] : ["neverLegal"];
    for (const population of populations) {
      add(`${population}.people`, 1);
      add(`${population}.movers`, moves > 0);
      add(`${population}.moves`, moves);
      add(`${population}.yearsAbroad`, abroad.length);
    }
  }

  count(name: Name): number {
    return this.sums.estimate((sums) => sums[this.at(name)]).value ?? 0;
  }

  ratio(top: Name, bottom: Name, scale = 1): Estimate {
    const [above, below] = [this.at(top), this.at(bottom)];
    return this.sums.estimate((sums) => (scale * sums[above]) / sums[below]);
  }

  percentDeparting(group: Group): Estimate {
    return this.ratio(`${group}.departures`, `${group}.atOrigin`, 100);
  }

  percentReturning(group: Group): Estimate {
    return this.ratio(`${group}.returns`, `${group}.abroad`, 100);
  }

  private at(name: Name): number {
    return this.positions.get(name) as number;
  }
}
