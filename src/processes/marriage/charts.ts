import { line, rect } from "@observablehq/plot";
import { COLOURS, figure, wholeAxis } from "../../charts/chart.js";
import { type ChartedRun, detailRows, indicator, wholeYearFlow } from "../../charts/charted-run.js";
import { FEWEST, inGroups, meanOf, pooledFlows, pooledNote, poolWidth } from "../../charts/estimates.js";
import type { Markup } from "../../charts/html.js";
import type { Section } from "../../charts/section.js";
import { shareChart } from "../../charts/share-chart.js";
import { timeChart } from "../../charts/time-chart.js";
import { total } from "../../engine/collections.js";

const SEXES = [
  { sex: "female", label: "Women" },
  { sex: "male", label: "Men" },
];
/** From light to dark, in one hue (Brewer's blues). */
const SHADES = ["#deebf7", "#9ecae1", "#4292c6", "#08519c", "#08204b"];

function drawnAndRealised(run: ChartedRun): Markup[] {
  const charts = SEXES.map(({ sex, label }) => ({
    sex,
    label,
    ...pooledFlows(run, [
      { label: "Realised", points: wholeYearFlow(run, "marriages", sex) },
      { label: "Drawn from the rates", points: wholeYearFlow(run, "marriagesDrawn", sex) },
    ]),
  }));
  const top = Math.max(
    0,
    ...charts.flatMap(({ lines }) => lines.flatMap(({ points }) => points.map(({ high }) => high))),
  );
  return charts.flatMap(({ sex, label, lines, note }) => {
    const [realised, drawn] = ["marriages", "marriagesDrawn"].map((name) =>
      total(indicator(run, name, sex).map(({ value }) => value)),
    );
    const ratio =
      drawn > 0 ? `Over the run, ${((100 * realised) / drawn).toFixed(0)} happened for every 100 drawn. ` : "";
    return timeChart({
      title: `${label}'s marriages, drawn and realised`,
      unit: "Marriages a year",
      top,
      note: `The rates draw a date, and the market must find a spouse. ${ratio}${note}`,
      lines,
    });
  });
}

function bySex(run: ChartedRun, name: string, title: string): Markup[] {
  const series = SEXES.map(({ sex, label }) => ({ label, points: wholeYearFlow(run, name, sex) }));
  return timeChart({ title, unit: "People a year", ...pooledFlows(run, series) });
}

function delaysOverTime(run: ChartedRun): Markup[] {
  type Sums = { year: number; sex: string; count: number; sum: number; squares: number };
  const rows = detailRows<Sums>(run, "wedding-delays-by-year").filter(({ year }) => year < run.span.high);
  // A passing shortage of one sex delays many weddings alike, so these need more pooling than independent cases.
  const width = poolWidth(rows.length / 2, total(rows.map(({ count }) => count)) / 2 / 5);
  const lines = SEXES.map(({ sex, label }) => ({
    label,
    points: inGroups(
      rows.filter((row) => row.sex === sex),
      width,
    ).flatMap((years) => {
      const [count, sum, squares] = (["count", "sum", "squares"] as const).map((key) =>
        total(years.map((row) => row[key])),
      );
      const [from, to] = [years[0].year, Math.min(run.span.high, Math.floor(years[0].year) + years.length)];
      return count < FEWEST ? [] : [{ from, to, ...meanOf(count, 12 * sum, 144 * squares) }];
    }),
  }));
  const isCut =
    lines[0].points.length <
    inGroups(
      rows.filter(({ sex }) => sex === "female"),
      width,
    ).length;
  return timeChart({
    title: "Delay from the drawn date to the wedding",
    unit: "Mean delay (months)",
    note: `Those who gave up waiting are not counted. Weddings share the luck of one market, so another seed can differ by more than the intervals. ${pooledNote(width)}${isCut ? `Periods with under ${FEWEST} weddings are left out. ` : ""}`,
    lines,
  });
}

function delays(run: ChartedRun): Markup[] {
  const rows = detailRows<{ sex: string; months: number; count: number }>(run, "wedding-delays");
  return shareChart({
    title: "How long weddings were delayed",
    along: "Delay (months; below zero is early)",
    steps: "months",
    cases: "weddings",
    groups: SEXES.map(({ sex, label }) => ({
      label,
      bins: rows.filter((row) => row.sex === sex).map(({ months, count }) => [months, count]),
    })),
  });
}

function spousesAges(run: ChartedRun): Markup[] {
  const rows = detailRows<{ wife: number; husband: number; count: number }>(run, "wedding-ages");
  const weddings = total(rows.map(({ count }) => count));
  if (weddings < FEWEST) return [];
  const width = weddings >= 5000 ? 2 : weddings >= 200 ? 5 : 10;
  const squares = new Map<string, { wifeFrom: number; husbandFrom: number; years: number; weddings: number }>();
  for (const { wife, husband, count } of rows) {
    const [wifeFrom, husbandFrom] = [wife - (wife % width), husband - (husband % width)];
    const square = squares.get(`${wifeFrom} ${husbandFrom}`) ?? { wifeFrom, husbandFrom, years: width, weddings: 0 };
    square.weddings += count;
    squares.set(`${wifeFrom} ${husbandFrom}`, square);
  }
  const cells = [...squares.values()];
  const ages = cells.flatMap(({ wifeFrom, husbandFrom }) => [wifeFrom, husbandFrom]);
  const [young, old] = [Math.min(...ages), Math.max(...ages) + width];
  const oldestWife = Math.max(...cells.map(({ wifeFrom }) => wifeFrom)) + width;
  // Most weddings fall in a few squares, so each shade starts at a multiple of the last.
  const most = Math.max(...cells.map((cell) => cell.weddings));
  const floors = [
    ...new Set(SHADES.map((_, shade) => Number(Math.round(most ** (shade / SHADES.length)).toPrecision(1)))),
  ];
  const legend = floors.map((floor, shade) => {
    const top = floors[shade + 1] - 1;
    const rest = shade === floors.length - 1 ? " or more" : top > floor ? `–${top.toLocaleString("en")}` : "";
    return { label: floor.toLocaleString("en") + rest, colour: SHADES[shade] };
  });
  type Square = (typeof cells)[number];
  const heat = rect(cells, {
    x1: "wifeFrom",
    x2: ({ wifeFrom }: Square) => wifeFrom + width,
    y1: "husbandFrom",
    y2: ({ husbandFrom }: Square) => husbandFrom + width,
    fill: (cell: Square) => SHADES[floors.filter((floor) => floor <= cell.weddings).length - 1],
  });
  const sameAge = line([young, oldestWife], {
    x: (age) => age,
    y: (age) => age,
    stroke: COLOURS.vermilion,
    strokeDasharray: "6 3",
  });
  return [
    figure({
      title: "Spouses' ages at their wedding",
      note: `Shades count simulated weddings, ${weddings.toLocaleString("en")} in all, in ${width}-year age groups. Above the dashed line the husband is older.`,
      legend,
      data: { columns: ["wifeFrom", "husbandFrom", "years", "weddings"], rows: cells },
      plot: {
        x: wholeAxis("Wife's age (years)", young, oldestWife),
        y: wholeAxis("Husband's age (years)", young, old),
        marks: [heat, sameAge],
      },
    }),
  ];
}

function ageGaps(run: ChartedRun): Markup[] {
  const rows = detailRows<{ gap: number; count: number }>(run, "wedding-gaps");
  return shareChart({
    title: "How much older the husband is",
    along: "Husband's age less wife's (nearest year)",
    steps: "years",
    cases: "weddings",
    groups: [{ label: "Weddings", bins: rows.map(({ gap, count }) => [gap, count]) }],
  });
}

export const SECTIONS: readonly Section[] = [
  {
    title: "Marriage",
    blocks: (run) =>
      indicator(run, "marriagesDrawn").length > 0
        ? [drawnAndRealised, delaysOverTime, delays, spousesAges, ageGaps].flatMap((draw) => draw(run))
        : [...bySex(run, "marriages", "Marriages over time"), ...bySex(run, "divorces", "Divorces over time")],
  },
];
