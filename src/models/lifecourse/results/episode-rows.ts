import type { StateSpace } from "../../../engine/states.js";
import type { ProcessWorld } from "../../../processes/world.js";
import { columnNamer } from "../../../tables/meaning/words/headings.js";
import type { Batch, BatchColumn } from "../../../tables/results.js";
import { isFullyListed } from "./listed-states.js";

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
  /** The parity and then the attributes, as at its start. */
  readonly values: readonly number[];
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

/** Whether two states could have one name, if the slashes in their values were not escaped. */
function isAmbiguous(space: StateSpace): boolean {
  if (!space.own.some(({ values }) => values.some((value) => value.includes("/")))) return false;
  if (!isFullyListed(space)) return space.dimensions.length > 2;
  return (
    2 * new Set(Array.from({ length: space.size }, (_, state) => jointName(space, state, false))).size < space.size
  );
}

/** A state's name joins its values, apart from sex. */
function jointName(space: StateSpace, state: number, isEscaped: boolean): string {
  const parts = space.dimensions.map(({ values }, dimension) => values[space.value(state, dimension)]).slice(1);
  return parts.map((part) => (isEscaped ? part.replace(/[\\/]/g, "\\$&") : part)).join("/") || "alive";
}

/** Labels that are made when first used, since few of all that could be ever are. */
class Labels {
  private readonly positions = new Map<number, number>();

  /** `all` begins with the labels that are known ahead. */
  constructor(
    readonly all: string[],
    private readonly wordsOf: (key: number) => string,
  ) {}

  positionOf(key: number): number {
    let position = this.positions.get(key);
    if (position === undefined) {
      position = this.all.push(this.wordsOf(key)) - 1;
      this.positions.set(key, position);
    }
    return position;
  }
}

/** The labels of a destination begin with the two ways out, then an empty one for no change. Its states follow. */
const NOWHERE = 2;
const FIRST_STATE = 3;

/** The table `episodes`, sent a batch at a time. */
export class EpisodeRows {
  private readonly times = { born: floats(), start: floats(), stop: floats(), startAge: floats(), stopAge: floats() };
  private readonly id = ints();
  private readonly from = ints();
  private readonly to = ints();
  private readonly event = ints();
  private readonly status = ints();
  private readonly parity = ints();
  private readonly attributes: Float64Array[];
  private readonly space: StateSpace;
  /** For each dimension, its value in the spell, and its `to`. */
  private readonly held: Int32Array[];
  private readonly entered: Int32Array[];
  private readonly states: Labels;
  /** A set of dimensions that change together is known by the state that has value 1 in each of them. */
  private readonly changes: Labels;
  private readonly columns: BatchColumn[];
  private length = 0;

  constructor(
    { space, inputs: { attributes = [] } }: ProcessWorld,
    private readonly send: (batch: Batch) => void,
  ) {
    const dimensions = space.dimensions.slice(1);
    this.space = space;
    this.attributes = attributes.map(floats);
    this.held = space.dimensions.map(ints);
    this.entered = space.dimensions.map(ints);
    // A state of the user's that is called `dead` must not pass for a death.
    const unused = (word: string): string =>
      dimensions.some(({ values }) => values.includes(word)) ? unused(`(${word})`) : word;
    const exits = [unused("dead"), unused("emigrated"), ""];
    const isEscaped = isAmbiguous(space);
    this.states = new Labels([...exits], (state) => jointName(space, state, isEscaped));
    this.changes = new Labels(["death", "emigration"], (changed) =>
      dimensions.flatMap(({ name }, at) => (space.value(changed, at + 1) === 1 ? name : [])).join("/"),
    );
    const readAs = columnNamer({ kind: "episodes", dimensions: [] });
    const isTaken = (name: string): boolean => TAKEN.includes(name.toLowerCase()) || TAKEN.includes(readAs(name) ?? "");
    this.columns = [
      { name: "id", type: "id", values: this.id },
      label("sex", this.held[0], space.dimensions[0].values),
      ...Object.entries(this.times).map(([name, values]): BatchColumn => ({ name, type: "time", values })),
      label("from", this.from, this.states.all),
      label("to", this.to, this.states.all),
      label("event", this.event, this.changes.all),
      { name: "status", type: "whole", values: this.status },
      ...dimensions.flatMap(({ name, values }, at) => [
        label(isTaken(name) ? `${name}.from` : name, this.held[at + 1], values),
        label(`${name}.to`, this.entered[at + 1], [...exits, ...values]),
      ]),
      { name: "parity", type: "whole", values: this.parity },
      ...attributes.map(({ name }, at): BatchColumn => ({ name, type: "precise", values: this.attributes[at] })),
    ];
    // A table with no rows still has its header.
    this.flush();
  }

  add({ id, born, start, stop, from, to, values }: Spell): void {
    const { space, times, held, entered, states } = this;
    const row = this.length++;
    const wayOut = to - space.size;
    let changed = 0;
    for (let dimension = 0; dimension < held.length; dimension++) {
      const value = space.value(from, dimension);
      held[dimension][row] = value;
      if (wayOut >= 0) entered[dimension][row] = wayOut;
      else if (space.value(to, dimension) === value) entered[dimension][row] = NOWHERE;
      else {
        entered[dimension][row] = FIRST_STATE + space.value(to, dimension);
        changed += space.strides[dimension];
      }
    }
    this.id[row] = id;
    times.born[row] = born;
    times.start[row] = start;
    times.stop[row] = stop;
    times.startAge[row] = start - born;
    times.stopAge[row] = stop - born;
    this.from[row] = states.positionOf(from);
    this.to[row] = wayOut >= 0 ? wayOut : to === from ? NOWHERE : states.positionOf(to);
    this.event[row] = wayOut >= 0 ? wayOut : this.changes.positionOf(changed);
    this.status[row] = to === from ? 0 : 1;
    this.parity[row] = values[0];
    for (let at = 0; at < this.attributes.length; at++) this.attributes[at][row] = values[at + 1];
    if (this.length === ROWS_A_BATCH) this.flush();
  }

  flush(): void {
    this.send({ table: "episodes", length: this.length, columns: this.columns });
    this.length = 0;
  }
}
