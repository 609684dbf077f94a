/** A stretch of one life in one state. Times are in years, on the calendar if the file has one. */
export interface Episode {
  readonly line: number;
  readonly person: string;
  /** Where age is 0. NaN until the origin is known, in a file with no birth dates. */
  born: number;
  readonly start: number;
  readonly stop: number;
  readonly from: string;
  /** Empty for censoring. */
  readonly to: string;
  readonly weight: number;
  /** When `from` was entered. Undefined leaves it to the episodes before, and NaN is known to be unknown. */
  since: number | undefined;
  /** Whether the times were dates, whose anniversaries follow the calendar. */
  readonly dated: boolean;
  /** The values of the columns asked for, in their order. */
  readonly traits: readonly string[];
}

/** Takes episodes one by one, so that a run's need not all be held. */
export type EpisodeSink = (episode: Episode) => void;

export interface EventHistories {
  readonly file: string;
  /** Whether times are calendar years, so that there can be periods. */
  readonly calendar: boolean;
  /** The states that each state can lead to, whether or not anyone went. */
  readonly destinations: ReadonlyMap<string, ReadonlySet<string>>;
  /** For each column, a map from the spellings in the file to the one that replaces them. */
  readonly spellings?: ReadonlyMap<string, ReadonlyMap<string, string>>;
  readonly each: (sink: EpisodeSink) => void;
}

/** Times this close, in years, are the same moment: 0.03 seconds, far above the rounding of twelfths or days. */
export const INSTANT = 1e-9;

export function addDestination(destinations: Map<string, Set<string>>, from: string, to: string): void {
  const known = destinations.get(from);
  if (known) known.add(to);
  else destinations.set(from, new Set([to]));
}
