import type { RawFile } from "../files/raw-file.js";
import { deathRates, fromProbabilities, warnOfSkippedYears } from "./death-rates.js";
import { readAges } from "./eurostat-ages.js";
import { isCode, placeNames } from "./eurostat-labels.js";
import { isEurostatFile, type Series, seriesOf } from "./eurostat-series.js";
import { CONTENTS, type Figure, figureIn, headcountIn, type Reading, SEXES, schedules, tidy } from "./figures.js";
import { baseName } from "./grid.js";
import { PLACE } from "./places.js";
import type { Publication } from "./publication.js";
import type { ReadContext } from "./read-context.js";

/** The code of the data set: the file's own, or else that in its name. */
function dataSetOf({ dataSet }: Series, context: ReadContext): string | undefined {
  const named = /(?:demo|proj|migr|cens)_\w+|(?<=^estat_)[a-z]+_\w+/i.exec(baseName(context.file))?.[0];
  return (dataSet ?? named)?.toLowerCase();
}

/** Tables of people, deaths and births share their keys, so only the data set's code tells them apart. */
function subject(series: Series, context: ReadContext): "death" | "birth" | "population" {
  const { keys } = series;
  const code = dataSetOf(series, context);
  const { kind } = context.query;
  const unnamed = "nothing says which Eurostat data set this is";
  if (keys.age !== undefined) {
    if (keys.indic_de !== undefined && keys.sex !== undefined && (!code || /life/.test(code))) return "death";
    if (code && /frate/.test(code)) return "birth";
    if (code && /pjan|_d2jan|^proj_\d+np(?![a-z])/.test(code)) return "population";
    if (!code && (kind === "birth" || kind === "population")) {
      const cause = `${unnamed}, so it is taken for ${CONTENTS[kind].words}; counts of births and deaths look alike`;
      context.warn(cause, "Put the code that it was downloaded under in the file's name.");
      return kind;
    }
  }
  return context.refuse(
    code ? `Eurostat's ${code} is not a table of rates or people by age` : unnamed,
    "Download demo_frate, demo_mlifetable or demo_pjan, and keep its code in the file's name.",
  );
}

/** Each key's value in `where` may be the file's code or its label. */
function chooseSeries(raw: RawFile, context: ReadContext): { series: Series[]; holds: ReturnType<typeof subject> } {
  let series = context.choose(PLACE, seriesOf(raw), ({ keys, labels }) => placeNames(keys.geo ?? "", labels.geo));
  const holds = subject(series[0], context);
  const prefer = (key: string, code: string): void => {
    const found = series.filter(({ keys }) => keys[key] === code);
    if (found.length === 0 || context.keysFor({ key, plural: key }).length > 0) return;
    if (found.length < series.length) context.note(`${key}: ${code}`);
    series = found;
  };
  prefer("agedef", "COMPLET");
  prefer("indic_de", "DEATHRATE");
  prefer("indic_de", "PROBDEATH");
  for (const key of Object.keys(series[0].keys).filter((key) => !["geo", "age", "sex"].includes(key))) {
    series = context.choose({ key, plural: `values of ${key}` }, series, ({ keys, labels }) => [
      keys[key] ?? "",
      labels[key] ?? "",
    ]);
  }
  for (const { line, keys } of series) {
    const key = ["age", "sex", "agedef"].find((key) => keys[key] !== undefined && !isCode(keys[key]));
    if (key) context.refuse(`cannot read the ${key} "${keys[key]}"`, "Download the table with codes.", line);
  }
  return { series, holds };
}

function read(raw: RawFile, context: ReadContext): Reading {
  const { series: chosen, holds } = chooseSeries(raw, context);
  const { indic_de: indicator, agedef, unit } = chosen[0].keys;
  if (holds === "death" && indicator !== "DEATHRATE" && indicator !== "PROBDEATH") {
    context.refuse(`${indicator} is not a death rate`, "Download DEATHRATE or PROBDEATH.");
  }
  if (unit !== undefined && !["NR", "PER"].includes(unit)) {
    context.refuse(`the unit ${unit} is not a plain number`, "Download the table with the unit NR.");
  }
  if (agedef === "REACH")
    context.warn("ages reached in the year are read as completed ages, which is half a year late");
  const isOfOneSex = ({ keys }: Pick<Series, "keys">): boolean => Object.hasOwn(SEXES, keys.sex);
  const series = chosen.some(isOfOneSex) ? chosen.filter(isOfOneSex) : chosen;

  const given = series.flatMap(({ line, keys, values }) =>
    values().map(([year, text]): Figure => {
      const [, number, flags] = /^(.*?)\s*([a-z]*(?:@[A-Z])?)$/.exec(text) as RegExpExecArray;
      if (flags !== "") context.note("flags after values, such as p for provisional, are ignored");
      const of = { year, ...(isOfOneSex({ keys }) && { sex: SEXES[keys.sex] }), age: keys.age };
      return { line, of, value: (holds === "population" ? headcountIn : figureIn)(number, line, context) };
    }),
  );
  context.note("the finest ages are read; totals, wider groups and years with no numbers are left out");
  if (given.some(({ of, value }) => of.age === "UNK" && value > 0)) context.warn("people of unknown age are left out");
  // Eurostat's own TFR counts the open group five times.
  if (holds === "birth" && given.some(({ of }) => of.age.startsWith("Y_GE"))) {
    context.note("the open last age group is five years wide, as in Eurostat's TFR");
  }
  const byYear = schedules(context.inChosenYears(given)).sort((a, b) => Number(a[0].of.year) - Number(b[0].of.year));
  const figures = byYear.flatMap((schedule) => readAges(schedule, holds, context));
  if (holds === "population") {
    context.note("populations are those of 1 January");
    return tidy(holds, figures, context);
  }
  const reading =
    holds === "birth"
      ? tidy(holds, figures, context)
      : deathRates(indicator === "PROBDEATH" ? fromProbabilities(figures, context) : figures, context);
  warnOfSkippedYears(reading, context);
  return reading;
}

/** Eurostat's native TSV, and its SDMX-CSV. */
export const eurostat: Publication = {
  name: "Eurostat",
  recognises: isEurostatFile,
  read,
};
