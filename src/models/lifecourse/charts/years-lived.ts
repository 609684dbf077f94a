import { type ChartedRun, tableRows } from "../../../charts/charted-run.js";
import { figuresTable } from "../../../charts/figures-table.js";
import { sumOf } from "../../../charts/groups.js";
import { html, type Markup } from "../../../charts/html.js";
import type { ShownStates } from "./shown-states.js";

type Row = { sex: string; dimension: string | null; state: string; perPerson: number };

/** The years that a person lived in each state, by sex. */
export function yearsLived(run: ChartedRun, dimensions: readonly ShownStates[]): Markup[] {
  const rows = tableRows<Row>(run, "years-lived");
  const inAll = rows.filter(({ dimension }) => dimension === null);
  if (inAll.length === 0) return [];
  function line(name: string, own: readonly Row[]): string[] {
    const figures = ["female", "male", "all"].map((sex) => {
      const ofSex = own.filter((row) => row.sex === sex);
      return inAll.some((row) => row.sex === sex) ? sumOf(ofSex, "perPerson").toFixed(1) : "–";
    });
    return [name, ...figures];
  }
  const lines = dimensions.flatMap((shown) => {
    const ofDimension = rows.filter(({ dimension }) => dimension === shown.dimension);
    return shown.labels.map((label, at) => {
      const own = ofDimension.filter(({ state }) => shown.placeOf(state) === at);
      return line(`${shown.dimension}: ${label}`, own);
    });
  });
  const notes = dimensions.flatMap(({ note }) => note || []);
  return [
    html`<div class="panel"><h3>Years lived in each state</h3>${figuresTable(["State", "Women", "Men", "Both"], [line("In all", inAll), ...lines])}
<p class="note">Years within the run, for each person ever observed. Lives are cut at its start and end, so these are not life expectancies.${notes.length > 0 && ` ${notes.join(" ")} years-lived.csv has each.`}</p></div>`,
  ];
}
