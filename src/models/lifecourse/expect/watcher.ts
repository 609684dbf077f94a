/** Is told of each cohort's expected numbers, in finer detail than the ledger keeps. */
export interface CohortWatcher {
  /** The date of birth of the cohort in hand. The projection sets it. */
  born: number;
  /** The end of the step that starts at `time`: `until`, or earlier if the watcher needs that. */
  endOfStep(time: number, until: number): number;
  /** People present or entering at `time`, or years lived in the step that has `time` as its middle. */
  add(sum: "people" | "years" | "entrants", time: number, state: number, amount: number): void;
  /** `state` is the one before the event. */
  count(kind: number, time: number, state: number, amount: number): void;
}
