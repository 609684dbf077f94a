import { areaY } from "@observablehq/plot";
import { group as groupBy } from "d3-array";
import { figure } from "../../../charts/chart.js";
import { type ChartedRun, detailRows } from "../../../charts/charted-run.js";
import { pooled, sumOf } from "../../../charts/groups.js";
import type { Markup } from "../../../charts/html.js";
import { type ShownStates, WHO } from "./shown-states.js";

type Cell = Record<"dimension" | "state" | "sex", string> & Record<"age" | "years", number>;

/** Ages are pooled until they hold this many person-years. */
const MIN_EXPOSURE = 100;
/** If the named states never hold this percentage together, the others' band would squeeze theirs out of sight. */
const LEAST_NAMED = 25;

function chart(shown: ShownStates, who: string, cells: readonly Cell[]): Markup[] {
  const ages = [...groupBy(cells, ({ age }) => age).values()];
  const groups = pooled(ages, (ofAge) => sumOf(ofAge, "years"), MIN_EXPOSURE).map((group) => {
    const inGroup = group.flat();
    const byPlace = groupBy(inGroup, ({ state }) => shown.placeOf(state));
    const [fromAge, toAge, total] = [inGroup[0].age, inGroup[inGroup.length - 1].age + 1, sumOf(inGroup, "years")];
    return shown.labels.map((state, at) => ({
      fromAge,
      toAge,
      state,
      percent: (100 * sumOf(byPlace.get(at) ?? [], "years")) / total,
    }));
  });
  if (groups.length < 2) return [];
  const named = Math.max(...groups.map((group) => sumOf(group.slice(0, -1), "percent")));
  const isNamedOnly = shown.others > 0 && named < LEAST_NAMED;
  const legend = isNamedOnly ? shown.legend.slice(0, -1) : shown.legend;
  const rest = isNamedOnly ? " The share of the rest is only in the data." : "";
  const marks = legend.map(({ colour }, at) => {
    const corners = groups.flatMap((group) => {
      const [below, above] = [at, at + 1].map((count) => sumOf(group.slice(0, count), "percent"));
      return [group[0].fromAge, group[0].toAge].map((age) => ({ age, below, above }));
    });
    return areaY(corners, { x: "age", y1: "below", y2: "above", fill: colour });
  });
  return [
    figure({
      title: `States of “${shown.dimension}” by age: ${who}`,
      note: `Shares of the person-years of the whole run. Ages are pooled until they hold ${MIN_EXPOSURE} simulated person-years. ${shown.note}${rest}`.trim(),
      legend,
      data: { columns: ["fromAge", "toAge", "state", "percent"], rows: groups.flat() },
      plot: {
        height: 280,
        x: { label: "Age (years)", ticks: 6 },
        y: { label: "Share (%)", domain: [0, isNamedOnly ? named : 100], nice: 5, ticks: 5 },
        marks,
      },
    }),
  ];
}

/** The shares of a dimension's states at each age, in a chart for each sex. */
export function stateShares(run: ChartedRun, shown: ShownStates): Markup[] {
  const cells = detailRows<Cell>(run, "states-by-age");
  return Object.entries(WHO).flatMap(([sex, who]) => {
    const own = cells.filter((cell) => cell.dimension === shown.dimension && cell.sex === sex);
    return chart(shown, who, own);
  });
}
