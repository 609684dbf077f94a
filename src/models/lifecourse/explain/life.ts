import type { Decision } from "../../../processes/migration/migration.js";
import type { Value } from "../../../tables/results.js";

/** A row of `people` or `events`. */
export type Row = Readonly<Record<string, Value>>;

/** The rows in which any of these columns has one of its values. */
export type Selection = Readonly<Record<string, readonly Value[]>>;

/** Where the rows about a person come from: a replay, or the run's own files. */
export interface Source {
  /** Those of `eventsAbout`, in the run's order. */
  readonly events: readonly Row[];
  readonly decisions?: readonly Decision[];
  readonly episodes?: readonly Row[];
  people(selection: Selection): Promise<Row[]>;
}

export interface Relative {
  /** Such as `mother` or `half-brother`. */
  readonly role: string;
  readonly person: Row;
  readonly migrations: readonly Row[];
}

/** What is known of one person, as rows of `people` and `events`. */
export interface Life {
  readonly person: Row;
  readonly events: readonly Row[];
  readonly family: readonly Relative[];
  /** Only a replay knows them. */
  readonly decisions?: readonly Decision[];
  /** The person's own. Only a replay has them, and only where an attribute can change. */
  readonly episodes?: readonly Row[];
}

/** Who the relatives are is known only at the end, so everyone's migrations are kept. Their deaths are in `people`. */
export function eventsAbout(id: number): Selection {
  return { person: [id], event: ["migration", "migration-failed"] };
}

export const bySex = (person: Row, female: string, male: string): string => (person.sex === "female" ? female : male);

/** Undefined if the source has no such person. */
export async function gatherLife(id: number, source: Source): Promise<Life | undefined> {
  const [person] = await source.people({ person: [id] });
  if (person === undefined) return undefined;
  const known = (...ids: Value[]): Value[] => ids.filter((one) => one !== null);
  const events = source.events.filter((row) => row.person === id);
  const spouses = known(person.spouse, ...events.filter(({ event }) => event === "marital").map(({ other }) => other));
  const others = await source.people({
    person: known(person.mother, person.father, ...spouses),
    mother: known(person.mother, id),
    father: known(person.father, id),
    spouse: [id],
  });
  others.sort((a, b) => Number(a.born) - Number(b.born));

  const isShared = (other: Row, parent: string): boolean => person[parent] !== null && other[parent] === person[parent];
  // With a father unknown, they may well be full siblings.
  const isHalf = (other: Row): boolean =>
    ["mother", "father"].some(
      (parent) => person[parent] !== null && other[parent] !== null && !isShared(other, parent),
    );
  const roles: ((other: Row) => string | false)[] = [
    (other) => other.person === person.mother && "mother",
    (other) => other.person === person.father && "father",
    (other) =>
      (isShared(other, "mother") || isShared(other, "father")) &&
      (isHalf(other) ? "half-" : "") + bySex(other, "sister", "brother"),
    (other) => (spouses.includes(other.person) || other.spouse === id) && bySex(other, "wife", "husband"),
    (other) => (other.mother === id || other.father === id) && bySex(other, "daughter", "son"),
  ];
  const family = roles.flatMap((roleOf) =>
    others.flatMap((other) => {
      const role = other.person !== id && roleOf(other);
      return role
        ? { role, person: other, migrations: source.events.filter((row) => row.person === other.person) }
        : [];
    }),
  );
  return { person, events, family, decisions: source.decisions, episodes: source.episodes };
}
