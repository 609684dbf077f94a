import type { StateSpace } from "../../../engine/states.js";
import { columnNamer } from "../../../tables/meaning/words/headings.js";
import type { Batch, BatchColumn } from "../../../tables/results.js";

const ROWS_A_BATCH = 8192;
/** A dimension with one of these names, or one that `estimate` would read as such, gets the column `NAME.from`. */
const TAKEN = "id sex born start stop startage stopage from to event status since weight".split(" ");

/** A stretch of a life in one state. It is censored if `to` is `from`. */
export interface Spell {
  readonly id: number;
  readonly born: number;
  readonly start: number;
  readonly stop: number;
  readonly from: number;
  readonly to: number;
}

/** The two ways out of observation are numbered after the states. */
export const waysOut = ({ size }: StateSpace): { dead: number; emigrated: number } => ({
  dead: size,
  emigrated: size + 1,
});

const ints = (): Int32Array => new Int32Array(ROWS_A_BATCH);
const floats = (): Float64Array => new Float64Array(ROWS_A_BATCH);
const label = (name: string, values: Int32Array, labels: readonly string[]): BatchColumn => ({
  name,
  type: "label",
  values,
  labels,
});

/** The name of each state, which joins its values, apart from sex. No two are alike. */
function jointNames(space: StateSpace): string[] {
  const values = Array.from({ length: space.size }, (_, state) =>
    space.dimensions.map(({ values }, dimension) => values[space.value(state, dimension)]).slice(1),
  );
  const names = values.map((parts) => parts.join("/") || "alive");
  if (2 * new Set(names).size === space.size) return names;
  return values.map((parts) => parts.map((part) => part.replace(/[\\/]/g, "\\$&")).join("/"));
}

/** The table `episodes`, sent a batch at a time. */
export class EpisodeRows {
  private readonly times = { born: floats(), start: floats(), stop: floats(), startAge: floats(), stopAge: floats() };
  private readonly id = ints();
  private readonly from = ints();
  private readonly to = ints();
  private readonly event = ints();
  private readonly status = ints();
  /** For each dimension after sex, its `to`. */
  private readonly entered: Int32Array[];
  private readonly columns: BatchColumn[];
  private length = 0;

  constructor(
    private readonly space: StateSpace,
    private readonly send: (batch: Batch) => void,
  ) {
    const dimensions = space.dimensions.slice(1);
    this.entered = dimensions.map(ints);
    const valuesOf = (dimension: number): string[] =>
      Array.from(
        { length: space.size },
        (_, state) => space.dimensions[dimension].values[space.value(state, dimension)],
      );
    // A state of the user's that is called `dead` must not pass for a death.
    const unused = (word: string): string =>
      dimensions.some(({ values }) => values.includes(word)) ? unused(`(${word})`) : word;
    const destinations = (states: string[]): string[] => [...states, unused("dead"), unused("emigrated"), ""];
    const changes = Array.from({ length: 2 ** dimensions.length }, (_, changed) =>
      dimensions.flatMap(({ name }, at) => ((changed >> at) & 1 ? name : [])).join("/"),
    );
    const readAs = columnNamer({ kind: "episodes", dimensions: [] });
    const isTaken = (name: string): boolean => TAKEN.includes(name.toLowerCase()) || TAKEN.includes(readAs(name) ?? "");
    const states = jointNames(space);
    this.columns = [
      { name: "id", type: "id", values: this.id },
      label("sex", this.from, valuesOf(0)),
      ...Object.entries(this.times).map(([name, values]): BatchColumn => ({ name, type: "time", values })),
      label("from", this.from, states),
      label("to", this.to, destinations(states)),
      label("event", this.event, ["death", "emigration", ...changes]),
      { name: "status", type: "whole", values: this.status },
      ...dimensions.flatMap(({ name }, at) => [
        label(isTaken(name) ? `${name}.from` : name, this.from, valuesOf(at + 1)),
        label(`${name}.to`, this.entered[at], destinations(valuesOf(at + 1))),
      ]),
    ];
    // A table with no rows still has its header.
    this.flush();
  }

  add({ id, born, start, stop, from, to }: Spell): void {
    const { space, times, entered } = this;
    const row = this.length++;
    const nowhere = space.size + 2;
    const hasLeft = to >= space.size;
    let changed = 0;
    for (let at = 0; at < entered.length; at++) {
      const differs = hasLeft || space.value(from, at + 1) !== space.value(to, at + 1);
      entered[at][row] = differs ? to : nowhere;
      if (differs) changed |= 1 << at;
    }
    this.id[row] = id;
    times.born[row] = born;
    times.start[row] = start;
    times.stop[row] = stop;
    times.startAge[row] = start - born;
    times.stopAge[row] = stop - born;
    this.from[row] = from;
    this.to[row] = to === from ? nowhere : to;
    this.event[row] = hasLeft ? to - space.size : 2 + changed;
    this.status[row] = to === from ? 0 : 1;
    if (this.length === ROWS_A_BATCH) this.flush();
  }

  flush(): void {
    this.send({ table: "episodes", length: this.length, columns: this.columns });
    this.length = 0;
  }
}
