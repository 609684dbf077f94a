import { highestOf, orderBy } from "../../../engine/counting-sort.js";
import { sexOf } from "../../../engine/dimensions.js";
import type { StateSpace } from "../../../engine/states.js";
import type { ResultTable, Value } from "../../../tables/results.js";
import type { Summary } from "./summary.js";

type Row = Record<string, Value>;

/** The states of a table's rows, numbered as they first come. */
class RowStates {
  /** By number: a row with the state's words. Copying one is much quicker than setting its columns by name. */
  readonly blanks: Row[] = [];
  /** By number: the state's place when the rows are sorted by the dimensions from left to right. */
  readonly ranks: number[] = [];
  private readonly numbers = new Map<number, number>();
  private readonly blank: Row;

  constructor(
    private readonly space: StateSpace,
    columns: readonly string[],
  ) {
    // A parsed object holds all its fields in itself, and so do its copies. One that is built up needs a second store.
    this.blank = JSON.parse(JSON.stringify(Object.fromEntries(columns.map((name) => [name, null]))));
  }

  numberOf(state: number): number {
    return this.numbers.get(state) ?? this.add(state);
  }

  private add(state: number): number {
    const { space } = this;
    const blank = { ...this.blank };
    let rank = 0;
    for (let dimension = 0; dimension < space.dimensions.length; dimension++) {
      const { name, values } = space.dimensions[dimension];
      blank[name] = values[space.value(state, dimension)];
      if (dimension > 0) rank = rank * values.length + space.value(state, dimension);
    }
    this.numbers.set(state, this.blanks.length);
    this.ranks.push(rank);
    return this.blanks.push(blank) - 1;
  }
}

/** The positions of the stocks, in the order of the table's rows. It fills `numbers` with their states' numbers. */
function orderOf({ stocks }: Summary, states: RowStates, numbers: Int32Array): Int32Array {
  const { length, census, age, state } = stocks;
  const ages = highestOf(age, length) + 1;
  const [groups, ranks] = [new Int32Array(length), new Int32Array(length)];
  for (let at = 0; at < length; at++) {
    numbers[at] = states.numberOf(state[at]);
    groups[at] = (2 * census[at] + sexOf(state[at])) * ages + age[at];
    ranks[at] = states.ranks[numbers[at]];
  }
  return orderBy(length, groups, ranks);
}

function rowsOf({ counts, stocks }: Summary, blanks: readonly Row[], numbers: Int32Array, order: Int32Array): Row[] {
  const { calendar, weight } = counts;
  const { length, census, age, count } = stocks;
  const rows = new Array<Row>(length);
  for (let place = 0; place < length; place++) {
    const at = order[place];
    const row = { ...blanks[numbers[at]] };
    row.year = calendar.censuses[census[at]];
    row.age = age[at];
    row.count = count[at];
    row.population = count[at] * weight;
    rows[place] = row;
  }
  return rows;
}

/** People at each census, by sex, age and every dimension, in that order. Empty cells have no row. */
export function populationTable(summary: Summary): ResultTable {
  const { space } = summary.counts;
  const columns = ["year", "sex", "age", ...space.dimensions.slice(1).map(({ name }) => name), "count", "population"];
  const states = new RowStates(space, columns);
  const numbers = new Int32Array(summary.stocks.length);
  const order = orderOf(summary, states, numbers);
  return { columns, rows: rowsOf(summary, states.blanks, numbers, order) };
}
