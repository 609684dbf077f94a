import { rollup } from "d3-array";
import { type ChartedRun, detailRows } from "../../../charts/charted-run.js";
import { figuresTable } from "../../../charts/figures-table.js";
import { largest, sumOf } from "../../../charts/groups.js";
import { html, type Markup } from "../../../charts/html.js";
import { type Flow, matrixChart } from "../../../charts/matrix-chart.js";
import { total } from "../../../engine/collections.js";
import { whole } from "../../../tables/cells.js";
import { type ShownStates, WHO } from "./shown-states.js";

type Spells = Record<"dimension" | "sex" | "from", string> & { to: string | null; count: number };

/** The most rows and columns whose labels can be read in a matrix. */
const MATRIX_STATES = 24;
/** How many characters of a table fit in half the page's width, and how many the gap between two columns takes. */
const PANEL = { characters: 53, gap: 1.5 };

/** A wider table would be cut off in the middle of a number, so it gets the page's whole width. */
function fitsInPanel(rows: readonly (readonly string[])[]): boolean {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)) + PANEL.gap);
  return total(widths) <= PANEL.characters;
}

function table(shown: ShownStates, who: string, rows: readonly Spells[]): Markup[] {
  if (rows.length === 0) return [];
  const { dimension, labels, note, others } = shown;
  /** By the state left, and then by the state entered. The last row has the totals, and the last column the censored. */
  const counts = Array.from({ length: labels.length + 1 }, () => new Array<number>(labels.length + 1).fill(0));
  for (const { from, to, count } of rows) {
    for (const row of [shown.placeOf(from), labels.length]) {
      counts[row][to === null ? labels.length : shown.placeOf(to)] += count;
    }
  }
  const hasCensored = rows.some(({ to }) => to === null);
  const lines = [...labels, "Total"].map((name, row) => {
    const [moves, censored] = [counts[row].slice(0, -1), counts[row][labels.length]];
    return [name, ...[...moves, total(moves), ...(hasCensored ? [censored, total(counts[row])] : [])].map(whole)];
  });
  const heads = ["From", ...labels, "Total", ...(hasCensored ? ["Censored", "Spells"] : [])];
  const notes = [
    others > 0 && `${note} transitions.csv has every move.`,
    !hasCensored && "Censored spells are not counted, since the run kept no count of the states given at birth.",
  ].filter(Boolean);
  return [
    html`<div${fitsInPanel([heads, ...lines]) && html` class="panel"`}><h3>Transitions of “${dimension}”: ${who}</h3>${figuresTable(heads, lines)}${notes.length > 0 && html`<p class="note">${notes.join(" ")}</p>`}</div>`,
  ];
}

/** The moves of both sexes between the states that have the most of them. */
function matrix({ dimension, states }: ShownStates, rows: readonly Spells[]): Markup[] {
  const moves = rows.filter((row): row is Spells & Flow => row.to !== null);
  const traffic = new Map<string, number>();
  for (const { from, to, count } of moves) {
    for (const state of [from, to]) traffic.set(state, (traffic.get(state) ?? 0) + count);
  }
  const used = states.map(({ state }) => state).filter((state) => traffic.has(state));
  const places = largest(used, (state) => traffic.get(state) ?? 0, MATRIX_STATES);
  const drawn = moves.filter(({ from, to }) => places.includes(from) && places.includes(to));
  const byPair = rollup(
    drawn,
    (bySex): Flow => ({ from: bySex[0].from, to: bySex[0].to, count: sumOf(bySex, "count") }),
    ({ from, to }) => places.indexOf(from) * places.length + places.indexOf(to),
  );
  const chosen =
    places.length < states.length
      ? ` Of the ${whole(states.length)} states, only the ${places.length} with the most moves in and out are drawn. They have ${whole(sumOf(drawn, "count"))} of the ${whole(sumOf(moves, "count"))} moves among themselves, and transitions.csv has them all.`
      : "";
  return matrixChart({
    title: `Moves between states of “${dimension}”`,
    note: `Simulated moves of both sexes. A blank cell has none.${chosen}`,
    places,
    flows: [...byPair.values()],
  });
}

/** How spells ended, in a table for each dimension and sex. A dimension too large for its tables has a matrix too. */
export function transitions(run: ChartedRun, dimensions: readonly ShownStates[]): Markup[] {
  const blocks = dimensions.flatMap((shown) => {
    const rows = detailRows<Spells>(run, "spells").filter(({ dimension }) => dimension === shown.dimension);
    const tables = Object.entries(WHO).flatMap(([sex, who]) => {
      const own = rows.filter((row) => row.sex === sex);
      return table(shown, who, own);
    });
    return [...tables, ...(shown.others > 0 ? matrix(shown, rows) : [])];
  });
  const reading = html`<p class="note">Rows are the states left, and columns those entered. Counts are simulated ones, without weights. A spell is censored if it ends by death, by leaving observation or with the run.</p>`;
  return blocks.length > 0 ? [reading, ...blocks] : [];
}
