import { formatTime } from "../../../charts/format.js";
import type { CommandHost } from "../../command.js";
import type { ReportedRun } from "../../reported-run.js";
import { HEADLINES } from "../charts/headlines.js";
import { describeTransition } from "../expect/quantities.js";

/** The lines that `expect` prints when it has written the folder `out`. */
export function expectedSummary(
  run: ReportedRun,
  accuracy: string,
  out: string,
  { aligned, formatSeconds, tableSummary }: CommandHost["text"],
): string[] {
  function block(title: string, figures: readonly [label: string, value: number][]): string[] {
    const width = Math.max(...figures.map(([, value]) => value.toFixed(6).length));
    const lines = aligned(figures.map(([label, value]) => [label, value.toFixed(6).padStart(width)]));
    return ["", title, ...lines.map((line) => `  ${line}`)];
  }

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
    ...aligned(HEADLINES.ofRun(run).map(({ label, figure, detail }) => [label, figure, detail])).map(
      (line) => `  ${line}`,
    ),
    ...block("Years lived during the run, a person ever present", lived),
    ...block("Events a person", [["all", record.events / record.people], ...events]),
    ...tableSummary(run, out),
    "",
    `Done in ${formatSeconds(record.seconds.total)}. The tables are in ${out}`,
  ];
}
