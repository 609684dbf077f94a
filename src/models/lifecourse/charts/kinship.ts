import { dot, link, ruleX, ruleY } from "@observablehq/plot";
import { COLOURS, figure } from "../../../charts/chart.js";
import { type ChartedRun, indicator } from "../../../charts/charted-run.js";
import { formatTime } from "../../../charts/format.js";
import { html, type Markup } from "../../../charts/html.js";
import type { Section } from "../../../charts/section.js";

type Point = {
  readonly year: number;
  readonly sex: keyof typeof SEXES;
  readonly age: number;
  readonly kin: string;
  readonly mean: number;
  readonly se: number | null;
  readonly people: number;
  readonly biased: number;
  readonly reason: string | null;
};

/** A mean of fewer people is mostly noise. */
const FEWEST = 10;
/** Each sex stands a little to one side of the middle of its age group. */
const SEXES = {
  female: { label: "Of women", colour: COLOURS.vermilion, symbol: "circle", shift: 2.2 },
  male: { label: "Of men", colour: COLOURS.blue, symbol: "square", shift: 2.8 },
} as const;

/** The kind through mothers alone is drawn too where it is the only one, or is observed where the whole is not. */
const PANELS: readonly (readonly [kin: string, words: string])[][] = [
  [
    ["parents", "parents"],
    ["mother", "mothers"],
  ],
  [
    ["grandparents", "grandparents"],
    ["maternal-grandmother", "maternal grandmothers"],
  ],
  [
    ["siblings", "siblings, full or half"],
    ["maternal-siblings", "siblings by the same mother"],
  ],
  [["children", "children"]],
  [
    ["grandchildren", "grandchildren"],
    ["daughters-children", "grandchildren through daughters"],
  ],
];

const REASONS: Readonly<Record<string, string>> = {
  founders: "founders’ unknown past",
  immigrants: "immigrants’ unknown past",
  "unknown-fathers": "births with no known father",
  "left-observation": "kin who left observation alive",
};

function noteOf(points: readonly Point[]): string {
  const given = new Set(points.flatMap(({ reason }) => reason?.split(" ") ?? []));
  const reasons = Object.keys(REASONS).filter((reason) => given.has(reason));
  if (reasons.length === 0) return "These kin are observed at every age.";
  return `Hollow points are biased by ${new Intl.ListFormat("en").format(reasons.map((reason) => REASONS[reason]))}.`;
}

function panel(words: string, points: Point[], columns: readonly string[]): Markup {
  const x = ({ age, sex }: Point): number => age + SEXES[sex].shift;
  const reach = ({ se }: Point): number => 1.96 * (se ?? 0);
  const sexes = Object.entries(SEXES).filter(([sex]) => points.some((point) => point.sex === sex));
  const marks = sexes.flatMap(([sex, { colour: stroke, symbol }]) => {
    const own = points.filter((point) => point.sex === sex);
    const steps = own.slice(1).map((to, at) => ({ from: own[at], to }));
    const joins = [false, true].map((isBiased) =>
      link(
        steps.filter(({ from, to }) => to.age - from.age === 5 && from.biased + to.biased > 0 === isBiased),
        {
          x1: ({ from }) => x(from),
          y1: ({ from }) => from.mean,
          x2: ({ to }) => x(to),
          y2: ({ to }) => to.mean,
          stroke,
          strokeDasharray: isBiased ? "2 3" : "none",
        },
      ),
    );
    const y1 = (point: Point): number => Math.max(0, point.mean - reach(point));
    const intervals = ruleX(own, { x, y1, y2: (point) => point.mean + reach(point), stroke, strokeOpacity: 0.45 });
    const dots = [stroke, "white"].map((fill, biased) =>
      dot(
        own.filter((point) => point.biased === biased),
        { x, y: "mean", r: 3.2, symbol, stroke, fill },
      ),
    );
    return [...joins, intervals, ...dots];
  });
  const highest = Math.max(1, ...points.map((point) => point.mean + reach(point)));
  return figure({
    title: `Living ${words}, in ${formatTime(points[0].year)}`,
    note: noteOf(points),
    legend: [
      ...sexes.map(([, { label, colour }]) => ({ label, colour, dashes: "none" })),
      ...(points.some(({ biased }) => biased) ? [{ label: "Biased", colour: COLOURS.black, dashes: "2 3" }] : []),
    ],
    data: { columns, rows: points },
    plot: {
      height: 260,
      x: { label: "Own age (years)", domain: [0, 105], ticks: 6 },
      y: { label: "Mean number a person", domain: [0, highest], ticks: 5, grid: true },
      marks: [ruleY([0]), ...marks],
    },
  });
}

const remark = (text: string): Markup => html`<p>${text}</p>`;

function withoutTable(run: ChartedRun): Markup[] {
  if (!indicator(run, "births").some(({ value }) => value > 0)) return [];
  return [remark("Kin were not counted in this run. Run it with --kinship to count them.")];
}

export const kinship: Section = {
  title: "Kin",
  blocks(run) {
    const table = run.tables.kinship;
    if (table === undefined) return withoutTable(run);
    const rows = table.rows as readonly Point[];
    const year = rows.at(-1)?.year;
    if (year === undefined) return [];
    const last = rows.filter((row) => row.year === year && row.people >= FEWEST);
    if (last.length === 0) {
      const lack = `In ${formatTime(year)}, no age group has ${FEWEST} simulated people of one sex`;
      return [remark(`${lack}, which is too few to chart their kin. The counts are in kinship.csv.`)];
    }
    const sound = (points: Point[]): number => points.filter(({ biased }) => !biased).length;
    const panels = PANELS.flatMap((kinds) => {
      const found = kinds.map(([kin, words]) => ({ words, points: last.filter((row) => row.kin === kin) }));
      const [first, ...others] = found.filter(({ points }) => points.length > 0);
      return first ? [first, ...others.filter(({ points }) => sound(points) > sound(first.points))] : [];
    });
    const lineage = rows.some(({ kin }) => kin === "father")
      ? "A father is known only for a birth within marriage."
      : "With no marriage market no father is known, so kin are traced through mothers alone.";
    const key =
      "Points are means for five-year age groups, with 95% intervals. A hollow point is biased, most often too low: " +
      `over 1% of its people may have kin whom the run does not know. Groups of under ${FEWEST} people are left out.`;
    return [
      remark(`${key} ${lineage} Founders are the people there at the start. Other years and kin are in kinship.csv.`),
      ...panels.map(({ words, points }) => panel(words, points, table.columns)),
    ];
  },
};
