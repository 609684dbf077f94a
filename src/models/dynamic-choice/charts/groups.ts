import { tableRows } from "../../../charts/charted-run.js";
import { figuresTable } from "../../../charts/figures-table.js";
import { formatFigure } from "../../../charts/format.js";
import { html } from "../../../charts/html.js";
import type { Section } from "../../../charts/section.js";
import { whole } from "../../../tables/cells.js";
import type { Value } from "../../../tables/results.js";

type Row = Readonly<Record<string, Value>>;

const GROUPS: Readonly<Record<string, string>> = {
  all: "Everyone",
  unauthorised: "Unauthorised",
  legal: "Legal",
  husbands: "Husbands",
  wives: "Wives",
  single: "Single, full history",
  partial: "Partial history",
  singleMen: "Single men, full history",
  singleWomen: "Single women, full history",
  husbandsWifeAtOrigin: "Husbands, wife not abroad",
  husbandsWifeAbroad: "Husbands, wife abroad",
  wivesHusbandAbroad: "Wives, husband abroad",
};

const MOVES: Readonly<Record<string, string>> = {
  internal: "internal moves only",
  abroad: "moves abroad only",
  both: "both kinds of move",
  neither: "no move",
  legal: "gained legal status",
  all: "everyone",
};

function rate(percent: Value, se: Value): string {
  if (percent === null) return "none";
  return formatFigure(Number(percent), 3) + (se ? ` ± ${formatFigure(Number(se), 2)}` : "");
}

export const groups: Section = {
  title: "By group",
  blocks(run) {
    const rows = tableRows<Row>(run, "by-group")
      .filter((row) => row.atOrigin !== 0 || row.abroad !== 0)
      .map((row) => [
        GROUPS[String(row.group)] ?? String(row.group).replace(/^e/, "E"),
        ...[whole(Number(row.atOrigin)), rate(row.percentDeparting, row.departingSe)],
        ...[whole(Number(row.abroad)), rate(row.percentReturning, row.returningSe)],
      ]);
    if (rows.length === 0) return [];
    return [
      figuresTable(["", "Years begun at origin", "Departures, %", "Years begun abroad", "Returns, %"], rows),
      html`<p class="note">Rates are yearly, ± one standard error. People count in a group in the years when they belong to it.</p>`,
    ];
  },
};

export const sample: Section = {
  title: "The sample",
  blocks(run) {
    const rows = tableRows<Row>(run, "sample").map((row) => [
      `${row.history === "full" ? "Full" : "Partial"} history, ${MOVES[String(row.moves)]}`,
      whole(Number(row.people)),
      ...[row.percentMale, row.percentMarried, row.meanAge].map((value) => Number(value).toFixed(1)),
    ]);
    return [
      figuresTable(["", "People", "Men, %", "Married, %", "Mean age"], rows),
      html`<p class="note">Each person in the last year in which they are seen. <code>sample.csv</code> adds education.</p>`,
    ];
  },
};
