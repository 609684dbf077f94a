import { MATCH_SHARES, type Parameters } from "./parameters.js";

export type Sex = "female" | "male";

/** What a survey sees of someone, and never changes. */
export interface Person {
  readonly sex: Sex;
  /** Age in a year is that year less this. */
  readonly born: number;
  /** An index in `Corridor.education`. */
  readonly education: number;
  /** A place in the country of origin. */
  readonly home: number;
  readonly familyAbroad: boolean;
}

/** One person, who never marries, or two, who are married or expect to marry each other. */
export interface Household {
  readonly male?: Person;
  readonly female?: Person;
}

/** A low, medium or high wage abroad. */
export type Match = -1 | 0 | 1;

/** What a household knows of itself and a survey does not. */
export interface HiddenType {
  /** Otherwise a stayer, none of whom is ever abroad. */
  readonly mover: boolean;
  readonly match: Readonly<Record<Sex, Match>>;
  /** Otherwise wages are nothing to her. */
  readonly womanWorks: boolean;
}

/** What someone knows on choosing where to live in a year. */
export interface State {
  /** Where they lived the year before. */
  readonly place: number;
  readonly legal: boolean;
  /** Missing while single. A husband chooses first, so `abroad` is of last year for him, and of this year for her. */
  readonly spouse?: { readonly abroad: boolean; readonly legal: boolean };
}

const MATCHES: readonly Match[] = [-1, 0, 1];

/** Lessem (2017), footnote 46: husbands' matches by wives', from four cells and margins of a third. */
export function matchShares(parameters: Parameters): number[][] {
  const [lowLow, lowMedium, mediumLow, mediumMedium] = MATCH_SHARES.map((name) => parameters[name]);
  const rows = [
    [lowLow, lowMedium],
    [mediumLow, mediumMedium],
    [1 / 3 - lowLow - mediumLow, 1 / 3 - lowMedium - mediumMedium],
  ];
  // Rounding must not turn an empty cell into a negative one.
  return rows.map(([low, medium]) => [low, medium, 1 / 3 - low - medium].map((x) => (Math.abs(x) < 1e-12 ? 0 : x)));
}

/**
 * Every type with its prior probability, in an order that does not depend on the parameters. A match that can have no
 * effect, as a stayer's or that of a woman who does not work, is given as 0.
 */
export function hiddenTypes(parameters: Parameters, { male, female }: Household): (HiddenType & { prior: number })[] {
  const { mover_share: movers, working_women: working } = parameters;
  const joint = matchShares(parameters);
  return [true, false].flatMap((mover) =>
    (female ? [true, false] : [true]).flatMap((womanWorks) => {
      const share = (mover ? movers : 1 - movers) * (female ? (womanWorks ? working : 1 - working) : 1);
      const his: readonly Match[] = mover && male ? MATCHES : [0];
      const hers: readonly Match[] = mover && female && womanWorks ? MATCHES : [0];
      const cells = his.length * hers.length;
      return his.flatMap((man) =>
        hers.map((woman) => {
          const prior = share * (cells === 9 ? joint[man + 1][woman + 1] : 1 / cells);
          return { mover, womanWorks, match: { male: man, female: woman }, prior };
        }),
      );
    }),
  );
}

/** The spouse that a single person expects, where none is known: one with the same traits. */
export function withLikeSpouse(person: Person): Household {
  return { male: { ...person, sex: "male" }, female: { ...person, sex: "female" } };
}
