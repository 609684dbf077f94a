import { areaY, axisY, dot, ruleY } from "@observablehq/plot";
import { group as groupBy } from "d3-array";
import { COLOURS, figure, type LegendEntry } from "../../../charts/chart.js";
import type { ChartedRun } from "../../../charts/charted-run.js";
import { firstCommunityNote } from "../../../charts/communities.js";
import { figuresTable } from "../../../charts/figures-table.js";
import { pooled, sumOf } from "../../../charts/groups.js";
import { html, type Markup } from "../../../charts/html.js";
import type { Section } from "../../../charts/section.js";
import { whole } from "../../../tables/cells.js";
import type { ResultTable, Value } from "../../../tables/results.js";
import { isCohort } from "./mortality.js";

type Row = ResultTable["rows"][number];

const SEXES = [
  ["female", "women"],
  ["male", "men"],
];
/** Okabe and Ito's, in an order that keeps neighbours apart in grey too. */
const FILLS = ["#56b4e9", COLOURS.blue, COLOURS.orange, COLOURS.green, "#f0e442", COLOURS.vermilion, "#cc79a7"];
const GREY = "#999999";
/** Ages are pooled until they hold this many person-years. */
const MIN_EXPOSURE = 100;

const rowsOf = (run: ChartedRun, name: string): readonly Row[] => run.details?.[name]?.rows ?? [];
const distinct = (rows: readonly Row[], column: string): Value[] => [...new Set(rows.map((row) => row[column]))];

/** States beyond the colours that can be told apart share one. */
function legendOf(states: readonly Value[]): LegendEntry[] {
  const own = states.slice(0, FILLS.length).map((state, at) => ({ label: String(state), colour: FILLS[at] }));
  const rest = states.slice(FILLS.length);
  if (rest.length === 0) return own;
  return [...own, { label: rest.length === 1 ? String(rest[0]) : `${rest.length} other states`, colour: GREY }];
}

function shares(dimension: Value, who: string, rows: readonly Row[]): Markup[] {
  const states = distinct(rows, "state");
  const ages = [...groupBy(rows, ({ age }) => age).values()].filter((ofAge) => sumOf(ofAge, "years") > 0);
  const groups = pooled(ages, (ofAge) => sumOf(ofAge, "years"), MIN_EXPOSURE).map((group) => {
    const cells = group.flat();
    const byState = groupBy(cells, ({ state }) => state);
    const [fromAge, toAge, total] = [cells[0].age, Number(cells.at(-1)?.age) + 1, sumOf(cells, "years")];
    return states.map((state) => ({
      fromAge,
      toAge,
      state,
      percent: (100 * sumOf(byState.get(state) ?? [], "years")) / total,
    }));
  });
  if (groups.length < 2) return [];
  const marks = states.map((_, at) => {
    const corners = groups.flatMap((group) => {
      const [below, above] = [at, at + 1].map((count) => sumOf(group.slice(0, count), "percent"));
      return [group[0].fromAge, group[0].toAge].map((age) => ({ age, below, above }));
    });
    return areaY(corners, { x: "age", y1: "below", y2: "above", fill: FILLS[at] ?? GREY });
  });
  return [
    figure({
      title: `States of “${dimension}” by age: ${who}`,
      note: `Shares of the person-years of the whole run. Ages are pooled until they hold ${MIN_EXPOSURE} simulated person-years.`,
      legend: legendOf(states),
      data: { columns: ["fromAge", "toAge", "state", "percent"], rows: groups.flat() },
      plot: {
        height: 280,
        x: { label: "Age (years)", ticks: 6 },
        y: { label: "Share (%)", domain: [0, 100], ticks: 5 },
        marks,
      },
    }),
  ];
}

function yearsLived({ tables }: ChartedRun, dimensions: readonly Value[]): Markup[] {
  const rows = (tables["years-lived"]?.rows ?? []).filter(
    (row) => row.dimension === null || dimensions.includes(row.dimension),
  );
  if (rows.length === 0) return [];
  const lines = [...groupBy(rows, (row) => (row.dimension === null ? "In all" : `${row.dimension}: ${row.state}`))].map(
    ([name, bySex]) => [
      name,
      ...["female", "male", "all"].map((sex) => {
        const row = bySex.find((one) => one.sex === sex);
        return row ? Number(row.perPerson).toFixed(1) : "–";
      }),
    ],
  );
  return [
    html`<div class="panel"><h3>Years lived in each state</h3>${figuresTable(["State", "Women", "Men", "Both"], lines)}
<p class="note">Years within the run, for each person ever observed. Lives are cut at its start and end, so these are not life expectancies.</p></div>`,
  ];
}

function transitionTable(dimension: Value, who: string, rows: readonly Row[]): Markup[] {
  if (sumOf(rows, "count") === 0) return [];
  const line = (name: Value, spells: readonly Row[]): string[] => {
    const counts = [...groupBy(spells, ({ to }) => to).values()].map((ending) => sumOf(ending, "count"));
    const [all, censored] = [sumOf(spells, "count"), counts.pop() ?? 0];
    return [String(name), ...[...counts, all - censored, censored, all].map(whole)];
  };
  const lines = [...groupBy(rows, ({ from }) => from)].map(([from, spells]) => line(from, spells));
  const heads = ["From", ...distinct(rows, "from").map(String), "Total", "Censored", "Spells"];
  return [
    html`<div class="panel"><h3>Transitions of “${String(dimension)}”: ${who}</h3>${figuresTable(heads, [...lines, line("Total", rows)])}</div>`,
  ];
}

function lifeLines(run: ChartedRun, dimension: Value, states: readonly Value[]): Markup[] {
  const rows = rowsOf(run, "life-lines").filter((row) =>
    row.what === "state" ? row.dimension === dimension : row.what !== "observed" || dimension === null,
  );
  if (rows.length === 0) return [];
  const byAge = isCohort(run);
  const when = (end: string) => (row: Row) => Number(row[end]) - (byAge ? Number(row.born) : 0);
  const name = ({ person, sex }: Row): string => `${person} ${sex === "female" ? "F" : "M"}`;
  const order = [
    ...new Set(
      rows.toSorted((a, b) => Number(a.born) - Number(b.born) || Number(a.person) - Number(b.person)).map(name),
    ),
  ];
  const [births, deaths] = ["birth", "death"].map((what) => rows.filter((row) => row.what === what));
  const spans = rows.filter(({ what }) => what === "state" || what === "observed");
  const colour = ({ state }: Row): string => (state === null ? FILLS[0] : (FILLS[states.indexOf(state)] ?? GREY));
  const signs = [
    births.length > 0 && "A white dot is the birth of a child.",
    deaths.length > 0 && "A cross is a death.",
  ];
  return [
    figure({
      title: `A sample of ${order.length} lives${dimension === null ? "" : `: “${dimension}”`}`,
      note: [`People with evenly spaced numbers, in order of birth.${firstCommunityNote(run, "They are")}`, ...signs]
        .filter(Boolean)
        .join(" "),
      legend: legendOf(states),
      data: { columns: ["person", "sex", "born", "what", "state", "from", "to"], rows },
      plot: {
        height: 90 + 13 * order.length,
        marginLeft: 20 + 7 * Math.max(...order.map((label) => label.length)),
        x: {
          label: byAge ? "Age (years)" : "Year",
          tickFormat: "d",
          ticks: Math.min(5, Math.ceil(run.span.high - run.span.low)),
          grid: true,
        },
        y: { type: "point", domain: order },
        marks: [
          axisY({ label: "Person and sex", labelAnchor: "top", labelArrow: "none", tickSize: 0, fontSize: 11 }),
          ruleY(spans, { y: name, x1: when("from"), x2: when("to"), stroke: colour, strokeWidth: 8 }),
          dot(births, { y: name, x: when("from"), r: 2.5, fill: "white", stroke: COLOURS.black, strokeWidth: 1 }),
          dot(deaths, { y: name, x: when("from"), r: 4, symbol: "times", stroke: COLOURS.black }),
        ],
      },
    }),
  ];
}

export const lifeCourses: Section = {
  title: "Life courses",
  blocks(run) {
    const dimensions = groupBy(rowsOf(run, "states-by-age"), ({ dimension }) => dimension);
    const bySex = (table: string, draw: typeof shares): Markup[] =>
      [...groupBy(rowsOf(run, table), ({ dimension }) => dimension)].flatMap(([dimension, rows]) =>
        SEXES.flatMap(([sex, who]) =>
          draw(
            dimension,
            who,
            rows.filter((row) => row.sex === sex),
          ),
        ),
      );
    const transitions = bySex("spells", transitionTable);
    const censoring = html`<p class="note">Rows are the states left, and columns those entered. Counts are simulated ones, without weights. A spell is censored if it ends by death, by leaving observation or with the run.</p>`;
    return [
      ...bySex("states-by-age", shares),
      ...(transitions.length > 0 ? [censoring, ...transitions] : []),
      ...yearsLived(run, [...dimensions.keys()]),
      ...(dimensions.size === 0 ? lifeLines(run, null, []) : []),
      ...[...dimensions].flatMap(([dimension, rows]) => lifeLines(run, dimension, distinct(rows, "state"))),
    ];
  },
};
