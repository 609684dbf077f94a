import { rect } from "@observablehq/plot";
import { group as groupBy } from "d3-array";
import { figure } from "../../../charts/chart.js";
import type { ChartedRun } from "../../../charts/charted-run.js";
import { formatTime } from "../../../charts/format.js";
import { sumOf } from "../../../charts/groups.js";
import type { Markup } from "../../../charts/html.js";
import { type Line, timeChart } from "../../../charts/time-chart.js";
import { whole } from "../../../tables/cells.js";

type Cell = { year: number; age: number; sex: string; deaths: number; years: number };

const cellsOf = (run: ChartedRun): readonly Cell[] => (run.details?.mortality?.rows ?? []) as readonly Cell[];

/** Whether everyone is of one age, so that periods have no age structure to show. */
export function isCohort(run: ChartedRun): boolean {
  const births = new Set(cellsOf(run).map(({ year, age }) => year - age));
  return births.size > 0 && Math.max(...births) - Math.min(...births) <= 2;
}

/** A survival curve stops at the first age with fewer person-years than this. */
const MIN_EXPOSURE = 5;
/** With this many deaths in each, the first and last decades are told apart. */
const DEATHS_A_DECADE = 500;

/** Per cent surviving, by the life table of the cells, with a 95% interval on the log of the cumulative hazard. */
export function survivalLine(label: string, cells: readonly Cell[]): Line {
  const byAge = groupBy(cells, ({ age }) => age);
  const yearsAt = (age: number): number => sumOf(byAge.get(age) ?? [], "years");
  const points = [];
  let [hazard, variance] = [0, 0];
  const youngest = Math.min(...[...byAge.keys()].filter((age) => yearsAt(age) >= MIN_EXPOSURE));
  for (let age = youngest; age < Infinity; age++) {
    const spread = hazard > 0 ? Math.exp((1.96 * Math.sqrt(variance)) / hazard) : 1;
    const [value, low, high] = [1, spread, 1 / spread].map((factor) => 100 * Math.exp(-hazard * factor));
    points.push({ year: age, value, low, high });
    if (yearsAt(age) < MIN_EXPOSURE) break;
    const deaths = sumOf(byAge.get(age) ?? [], "deaths");
    hazard += deaths / yearsAt(age);
    variance += deaths / yearsAt(age) ** 2;
  }
  return { label: youngest > 0 ? `${label}, from age ${youngest}` : label, points };
}

export function survival(run: ChartedRun): Markup[] {
  const cells = cellsOf(run);
  const deaths = sumOf(cells, "deaths");
  if (deaths === 0) return [];
  const { low, high } = run.span;
  const [early, late] = [Math.floor(low) + 10, Math.ceil(high) - 10];
  const decades = [
    { name: `, ${formatTime(low)} to ${early}`, cells: cells.filter(({ year }) => year < early) },
    { name: `, ${late} to ${formatTime(high)}`, cells: cells.filter(({ year }) => year >= late) },
  ];
  const cohort = isCohort(run);
  const byDecade = !cohort && early <= late && decades.every((one) => sumOf(one.cells, "deaths") >= DEATHS_A_DECADE);
  const lines = (byDecade ? decades : [{ name: "", cells }]).flatMap(({ name, cells }) =>
    ["Male", "Female"].map((sex) =>
      survivalLine(
        sex + name,
        cells.filter((cell) => cell.sex === sex.toLowerCase()),
      ),
    ),
  );
  const basis = cohort ? "the cohort" : byDecade ? "each decade" : "all years together";
  return timeChart({
    title: "Survival to each age",
    along: "Age (years)",
    unit: "Still alive (%)",
    note: `At the death rates of ${basis}. A line stops where too few people were observed.`,
    lines,
  });
}

/** Deaths per 1,000 person-years at which each colour starts. The colours are from viridis, which keeps its order in grey. */
const CLASSES = [0, 1, 2, 5, 10, 20, 50, 100, 200];
const SHADES = ["#fde725", "#addc30", "#5ec962", "#28ae80", "#21918c", "#2c728e", "#3b528b", "#472d7b", "#440154"];
/** With this many deaths, a rate's standard error is a fifth of it, which is small beside the step between colours. */
const DEATHS_A_BLOCK = 25;
const MAX_BLOCKS = 2500;

type Block = { year: number; age: number; width: number; deaths: number; years: number; rate: number | null };

/**
 * Square blocks, as small as leave most of the surface readable. A block is blanked by the deaths that its age would
 * lead one to expect, since choosing by its own deaths would keep the unlucky ones.
 */
export function lexisBlocks(cells: readonly Cell[]): Block[] {
  for (const width of [1, 2, 5, 10]) {
    const corner = (value: number): number => Math.floor(value / width) * width;
    const blocks = [...groupBy(cells, ({ age }) => corner(age))].flatMap(([age, ofAge]) => {
      const usual = sumOf(ofAge, "deaths") / sumOf(ofAge, "years");
      return [...groupBy(ofAge, ({ year }) => corner(year))].map(([year, inBlock]) => {
        const [deaths, years] = [sumOf(inBlock, "deaths"), sumOf(inBlock, "years")];
        return {
          year,
          age,
          width,
          deaths,
          years,
          rate: usual * years >= DEATHS_A_BLOCK ? (1000 * deaths) / years : null,
        };
      });
    });
    const readable = blocks.filter(({ rate }) => rate !== null).length / blocks.length;
    if (blocks.length <= MAX_BLOCKS && readable >= (width < 10 ? 0.7 : 0.3)) return blocks;
  }
  return [];
}

export function lexisSurface(run: ChartedRun): Markup[] {
  const rows = isCohort(run) ? [] : lexisBlocks(cellsOf(run));
  const shown = rows.filter(({ rate }) => rate !== null);
  if (new Set(shown.map(({ year }) => year)).size < 2) return [];
  const { width } = rows[0];
  const blocks = rect(shown, {
    x1: ({ year }: Block) => Math.max(year, run.span.low),
    x2: ({ year }: Block) => Math.min(year + width, run.span.high),
    y1: "age",
    y2: ({ age }: Block) => age + width,
    fill: ({ rate }: Block) => SHADES[CLASSES.findLastIndex((least) => Number(rate) >= least)],
    shapeRendering: "crispEdges",
  });
  const label = (at: number): string =>
    at + 1 < CLASSES.length ? `${CLASSES[at]}–${CLASSES[at + 1]}` : `${CLASSES[at]}+`;
  return [
    figure({
      title: "Deaths per 1,000 person-years, by age and year",
      note: `Both sexes, in blocks of ${width} by ${width} years. A block is blank where its person-years would give fewer than ${whole(DEATHS_A_BLOCK)} simulated deaths.`,
      legend: SHADES.map((colour, at) => ({ label: label(at), colour })),
      data: { columns: ["year", "age", "width", "deaths", "years", "rate"], rows },
      plot: {
        x: { label: "Year", tickFormat: "d", ticks: Math.min(5, Math.floor(run.span.high - run.span.low)) },
        y: { label: "Age (years)", ticks: 6 },
        marks: [blocks],
      },
    }),
  ];
}
