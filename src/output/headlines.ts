import { isoDate } from "../engine/time.js";
import { type FinishedRun, indicator, type YearValue } from "./finished-run.js";
import { formatFigure } from "./format-figure.js";

export interface Headline {
  readonly label: string;
  readonly figure: string;
  /** The unit and the time that the figure is for. */
  readonly detail: string;
}

export const TOTALS = {
  births: "Births",
  deaths: "Deaths",
  marriages: "Marriages",
  migrations: "Migrations",
  immigrations: "Immigrants",
  emigrations: "Emigrants",
};

/** A year's total fertility from fewer simulated births than this is mostly chance, and makes no headline. */
const FEWEST_BIRTHS = 20;

export function formatCount(count: number): string {
  if (count >= 999.95e6) return `${(count / 1e9).toFixed(2)} billion`;
  if (count >= 999_999.5) return `${(count / 1e6).toFixed(count < 1e7 ? 2 : 1)} million`;
  return count.toLocaleString("en", count < 10 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });
}

export function formatTime(time: number): string {
  return Number.isInteger(time) ? String(time) : isoDate(time);
}

export function formatSpan({ span, clock }: Pick<FinishedRun, "span" | "clock">): string {
  return `${clock ? "steps " : ""}${formatTime(span.low)} to ${formatTime(span.high)}`;
}

function change(
  label: string,
  points: readonly YearValue[],
  format: (value: number) => string,
  unit: string,
): Headline[] {
  if (points.length === 0) return [];
  const ends = points.length === 1 ? points : [points[0], points[points.length - 1]];
  const figure = ends.map(({ value }) => format(value)).join(" → ");
  return [{ label, figure, detail: `${unit}, in ${ends.map(({ year }) => formatTime(year)).join(" and ")}` }];
}

/** How each flow changes the population. */
const BALANCE = { births: 1, immigrations: 1, deaths: -1, emigrations: -1, agedOut: -1 };

/** The population at each census, and at the end of a run that stops between two. */
function populationToEnd(run: FinishedRun): YearValue[] {
  const censuses = indicator(run, "population");
  const last = censuses.at(-1);
  if (last === undefined || Number.isInteger(run.span.high) || last.year >= run.span.high) return censuses;
  const changes = Object.entries(BALANCE).flatMap(([name, sign]) =>
    indicator(run, name).flatMap(({ year, value }) => (year >= last.year ? sign * value : [])),
  );
  const value = changes.reduce((sum, change) => sum + change, last.value);
  // Weighted counts that cancel leave a little rounding, which must not show as a fraction of a person.
  return [...censuses, { year: run.span.high, value: value < 1e-9 * last.value ? 0 : value }];
}

/** The few figures that a reader wants first, for the terminal and the report alike. Only those that the run has. */
export function headlines(run: FinishedRun): Headline[] {
  if (run.published) {
    return run.published
      .filter(({ isHeadline }) => isHeadline)
      .map(({ label, published, simulated, basis }) => ({
        label,
        figure: simulated === null ? "none" : formatFigure(simulated),
        detail: `the paper has ${formatFigure(published, 6)}${basis === "fitted" ? " (fitted)" : ""}`,
      }));
  }
  const everyTfr = [indicator(run, "tfr"), indicator(run, "tfr", "female")].find((points) => points.length > 0) ?? [];
  const thin = indicator(run, "births").filter(({ value }) => value / run.record.weight < FEWEST_BIRTHS);
  const tfr = everyTfr.filter(({ year }) => !thin.some((births) => births.year === year));
  const totals = Object.entries(TOTALS).flatMap(([name, label]) => {
    const total = indicator(run, name).reduce((sum, { value }) => sum + value, 0);
    return total > 0 ? [{ label, figure: formatCount(total), detail: "over the whole run" }] : [];
  });
  return [
    ...change("Population", populationToEnd(run), formatCount, "people"),
    ...change("Life expectancy", indicator(run, "e0"), (years) => years.toFixed(1), "years at birth"),
    ...change("Total fertility", tfr.some(({ value }) => value > 0) ? tfr : [], (n) => n.toFixed(2), "births a woman"),
    ...totals,
  ];
}

/** How much was simulated, as a sentence. */
export function describeSample({ record: { people, events, weight } }: FinishedRun): string {
  const counted = (count: number, one: string, many: string): string =>
    `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
  const sample = `${counted(people, "simulated person", "simulated people")} and ${counted(events, "event", "events")}.`;
  if (weight === 1) return sample;
  return `${sample} Each person stands for ${weight.toLocaleString("en", { maximumSignificantDigits: 4 })} real people.`;
}
