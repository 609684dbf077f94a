import { group as groupBy } from "d3-array";
import { COLOURS, type LegendEntry } from "../../../charts/chart.js";
import { type ChartedRun, detailRows } from "../../../charts/charted-run.js";
import { largest } from "../../../charts/groups.js";
import { whole } from "../../../tables/cells.js";

type StateRow = { readonly dimension: string; readonly state: string; readonly years: number };

/** Okabe and Ito's, in an order that keeps neighbours apart in grey too. */
export const FILLS = ["#56b4e9", COLOURS.blue, COLOURS.orange, COLOURS.green, "#f0e442", COLOURS.vermilion, "#cc79a7"];
export const GREY = "#999999";

/** A chart tells this many states apart by their colours, and a table this many in its rows. */
export const MAX_STATES = { chart: FILLS.length + 1, table: 12 };

export const WHO = { female: "women", male: "men" };

/** A dimension's states as a chart or a table shows them: all, or else the most lived in, and then the rest as one. */
export class ShownStates {
  readonly dimension: string;
  readonly labels: readonly string[];
  /** How many states the last label stands for. It is 0 if each state has its own. */
  readonly others: number;
  private readonly places: Map<string, number>;

  /** `states` are all of one dimension's, and `most` is the number that can be shown one by one. */
  constructor(
    readonly states: readonly StateRow[],
    most: number,
  ) {
    const named = states.length <= most ? states : largest(states, ({ years }) => years, FILLS.length);
    this.dimension = states[0].dimension;
    this.others = states.length - named.length;
    this.places = new Map(named.map(({ state }, at) => [state, at]));
    this.labels = [...this.places.keys(), ...(this.others > 0 ? [`${whole(this.others)} other states`] : [])];
  }

  /** A state's position in `labels`. */
  placeOf(state: string): number {
    return this.places.get(state) ?? this.places.size;
  }

  get legend(): LegendEntry[] {
    return this.labels.map((label, at) => ({ label, colour: FILLS[at] ?? GREY }));
  }

  /** The sentence that says what was taken together, if anything was. */
  get note(): string {
    if (this.others === 0) return "";
    return `Of the ${whole(this.states.length)} states of “${this.dimension}”, the ${this.places.size} with the most person-years are named, and the rest are taken together.`;
  }
}

/** Each dimension but sex, in the scenario's order. */
export function shownStates(run: ChartedRun, most: number): ShownStates[] {
  const byDimension = groupBy(detailRows<StateRow>(run, "states"), ({ dimension }) => dimension);
  return [...byDimension.values()].map((states) => new ShownStates(states, most));
}
