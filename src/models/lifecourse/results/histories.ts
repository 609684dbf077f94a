import type { EventRows } from "../../../engine/journal.js";
import type { FloatColumn } from "../../../engine/records.js";
import type { StateSpace } from "../../../engine/states.js";
import type { ProcessWorld } from "../../../processes/world.js";
import type { Batch, BatchColumn } from "../../../tables/results.js";
import { CARRIED_VALUES } from "./carried-values.js";

/** By `status`. */
const REASONS = ["", "", "death", "emigration", "max-age"];

/** Rows of `people`, with people numbered from 1, and 0 for nobody. */
export interface PeopleRows {
  readonly person: Int32Array;
  readonly born: Float64Array;
  readonly entered: Float64Array;
  readonly left: Float64Array;
  readonly status: Int32Array;
  readonly mother: Int32Array;
  readonly father: Int32Array;
  readonly spouse: Int32Array;
  readonly state: Int32Array;
  /** The columns that processes have added, in their order. */
  readonly added: readonly Float64Array[];
  /** These two are as at entry. They are empty unless the run writes histories or episodes. */
  readonly parity: Int32Array;
  readonly attributes: readonly Float64Array[];
}

/** Copies `length` people from position `first` on. */
export function peopleRows(world: ProcessWorld, first: number, length: number): PeopleRows {
  const { people, firstNumber, outputColumns } = world;
  const spouses = world.find("kin")?.spouseAtEntry;
  const ints = (): Int32Array => new Int32Array(length);
  const floats = (): Float64Array => new Float64Array(length);
  const rows = {
    ...{ person: ints(), born: floats(), entered: floats(), left: floats(), status: ints() },
    ...{ mother: ints(), father: ints(), spouse: ints(), state: ints() },
  };
  for (let row = 0, person = first; row < length; row++, person++) {
    rows.person[row] = firstNumber + person;
    rows.born[row] = people.born.get(person);
    rows.entered[row] = people.entered.get(person);
    rows.left[row] = people.left.get(person);
    rows.status[row] = people.status.get(person);
    rows.mother[row] = people.mother.get(person) + 1;
    rows.father[row] = people.father.get(person) + 1;
    rows.spouse[row] = spouses === undefined ? 0 : spouses.get(person) + 1;
    rows.state[row] = people.stateAtEntry.get(person);
  }
  const copy = (column: FloatColumn): Float64Array => floats().map((_, row) => column.get(first + row));
  const carried = world.find(CARRIED_VALUES);
  const parity = new Int32Array(carried ? length : 0);
  for (let row = 0; carried && row < length; row++) parity[row] = carried.parityAtEntry.get(first + row);
  return {
    ...rows,
    added: outputColumns.map(({ column }) => copy(column)),
    parity,
    attributes: carried?.attributes.map(({ atEntry }) => copy(atEntry)) ?? [],
  };
}

/** Gives rows of numbers their column names and their words. */
export class Histories {
  private readonly words: Record<"event" | "from" | "to" | "detail", string[]>;
  private readonly added: readonly string[];
  private readonly attributes: readonly string[];
  private readonly space: StateSpace;

  constructor(
    { kinds, space, outputColumns, inputs }: ProcessWorld,
    private readonly send: (batch: Batch) => void,
  ) {
    const words = (part: keyof typeof this.words): string[] => kinds.map((kind) => kind[part]);
    this.added = outputColumns.map(({ name }) => name);
    this.attributes = (inputs.attributes ?? []).map(({ name }) => name);
    this.words = { event: words("event"), from: words("from"), to: words("to"), detail: words("detail") };
    this.space = space;
  }

  events(rows: EventRows): void {
    const word = (name: keyof typeof this.words): BatchColumn => ({
      name,
      type: "label",
      values: rows.kind,
      labels: this.words[name],
    });
    const columns: BatchColumn[] = [
      { name: "person", type: "id", values: rows.person },
      { name: "time", type: "time", values: rows.time },
      { name: "age", type: "time", values: rows.age },
      ...[word("event"), word("from"), word("to")],
      { name: "other", type: "id", values: rows.other },
      word("detail"),
    ];
    this.send({ table: "events", length: rows.length, columns });
  }

  people(rows: PeopleRows): void {
    const [sex, ...states] = this.space.dimensions.map(({ name, values: labels }, dimension): BatchColumn => {
      const values = new Int32Array(rows.state.length);
      for (let row = 0; row < values.length; row++) values[row] = this.space.value(rows.state[row], dimension);
      return { name, type: "label", values, labels };
    });
    const columns: BatchColumn[] = [
      { name: "person", type: "id", values: rows.person },
      sex,
      ...(["born", "entered", "left"] as const).map((name) => ({ name, type: "time", values: rows[name] }) as const),
      { name: "reason", type: "label", values: rows.status, labels: REASONS },
      ...(["mother", "father", "spouse"] as const).map((name) => ({ name, type: "id", values: rows[name] }) as const),
      ...states,
      ...this.added.map((name, at) => ({ name, type: "number", values: rows.added[at] }) as const),
      // A user's process may have a column of this name, and keeps it.
      ...(this.added.includes("parity") ? [] : [{ name: "parity", type: "whole", values: rows.parity } as const]),
      ...this.attributes.map((name, at) => ({ name, type: "precise", values: rows.attributes[at] }) as const),
    ];
    this.send({ table: "people", length: rows.person.length, columns });
  }
}
