import { describeTransition } from "../models/lifecourse/expect/quantities.js";
import type { FinishedRun } from "../output/finished-run.js";
import { formatTime, headlines } from "../output/headlines.js";
import { formatSeconds } from "./progress.js";
import { aligned } from "./terminal.js";

function block(title: string, figures: readonly [label: string, value: number][]): string[] {
  const width = Math.max(...figures.map(([, value]) => value.toFixed(6).length));
  const lines = aligned(figures.map(([label, value]) => [label, value.toFixed(6).padStart(width)]));
  return ["", title, ...lines.map((line) => `  ${line}`)];
}

export function expectedSummary(run: FinishedRun, accuracy: string, out: string): string[] {
  const { name, span, record, tables } = run;
  const dimensions = tables.population.columns.slice(3, -2);
  const lived = tables["years-lived"].rows
    .filter(({ sex, dimension }) => sex === "all" && (dimension === null || dimensions.includes(String(dimension))))
    .map(({ dimension, state, perPerson }): [string, number] => [
      dimension === null ? "all" : `${dimension} ${state}`,
      Number(perPerson),
    ]);
  const events = tables.transitions.rows
    .filter(({ sex }) => sex === "all")
    .map((row): [string, number] => [describeTransition(row), Number(row.perPerson)]);
  return [
    `${name}: ${formatTime(span.low)} to ${formatTime(span.high)}, expected values`,
    accuracy,
    "",
    ...aligned(headlines(run).map(({ label, figure, detail }) => [label, figure, detail])).map((line) => `  ${line}`),
    ...block("Years lived during the run, a person ever present", lived),
    ...block("Events a person", [["all", record.events / record.people], ...events]),
    "",
    `Done in ${formatSeconds(record.seconds.total)}. The tables are in ${out}`,
  ];
}
