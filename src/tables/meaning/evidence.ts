// Gathers everything that a table says about its numbers, and weighs each saying by where it stands.
import { column, type Row, type Table } from "../table.js";
import { OWN_HEADING } from "./across.js";
import { chosenColumns } from "./chosen-rows.js";
import { headingKey } from "./headings.js";
import { type Hint, hintsIn, type Quantity } from "./hints.js";
import { folded } from "./labels.js";
import { distinctCells } from "./name-columns.js";
import { isOurs, NOTES, PLACE } from "./side-columns.js";
import type { TableReading } from "./table-reading.js";

export type Origin = "cell" | "heading" | "label" | "note" | "title" | "footnote" | "numbers";

/** One piece of text, or one fact about the numbers themselves. */
export interface Evidence {
  readonly origin: Origin;
  /** How a message names it, as in `the heading "qx"`. */
  readonly words: string;
  readonly row?: Row;
  readonly hints: readonly Hint[];
}

/** Whether evidence is about this very column, and not about the table or the study. */
export const isClose = ({ origin }: Evidence): boolean =>
  origin !== "title" && origin !== "footnote" && origin !== "note";

/** The unit that a cell gave after its number is kept in this column. */
export const CELL_UNIT = "its unit";

/** A note with these words is about some other number than the table's. */
const OTHER_SUBJECT =
  /\b(total|crude|standardi[sz]ed|infant|maternal|neonatal|sampl\w+|intervals?|errors?|response|table \d|figure \d|brut[ae]?|stichprobe)\b/;
const SOURCE = /^(sources?|quelle|fuente|suggested citation|how to cite|help|https?)\b/;
/** "Figures are in per cent", and not "Percentages may not add up". */
const STATES_PERCENT =
  /(\b(in|as|en|are|per|pour)|\b(units?|unite|einheit|unidad(es)?) ?:|^\W*|\b(rates?|taux|tasas?) \W?) ?(a )?(%|per ?cent\b|percentages?\W*$|prozent|pour ?cent|por ?ciento|porcentajes?\W*$)/;
const LONGEST_STATEMENT = 200;

/** Notes are prose. What they plainly say of a unit counts, and what they only mention is a doubt. */
function weighNote(text: string): Hint[] {
  const plain = folded(text);
  const isVague = OTHER_SUBJECT.test(plain) || plain.length > LONGEST_STATEMENT;
  return hintsIn(text).flatMap((hint): Hint[] => {
    const { facet, value, isLoose } = hint;
    if (facet === "quantity")
      return (value === "probabilities" || value === "rates") && !isLoose && !SOURCE.test(plain) ? [hint] : [];
    if (facet === "over" && (value === 1 || value === "ageGroup")) return isVague ? [] : [hint];
    if (facet === "over" && value === undefined && SOURCE.test(plain)) return [];
    const isMention = facet === "per" && value === 100 && isLoose && !STATES_PERCENT.test(plain);
    return [isVague || isMention ? { facet, isLoose } : hint];
  });
}

function quoted(origin: Origin, text: string, row?: Row): Evidence {
  const hints = origin === "note" || origin === "footnote" ? weighNote(text) : hintsIn(text);
  const shown = text.replace(/\s+/g, " ");
  const name = origin === "cell" ? "cell's unit" : origin;
  return { origin, words: `the ${name} "${shown.length > 70 ? `${shown.slice(0, 70)}…` : shown}"`, row, hints };
}

/** What our name for a column says, which its heading may have said in words that have no hint in them. */
const BY_NAME: Readonly<Record<string, Quantity>> = {
  qx: "probabilities",
  probability: "probabilities",
  px: "survival",
  lx: "survivors",
};

/** The evidence that holds for every row of the column `value`. */
export function tableEvidence(value: string, reading: TableReading): Evidence[] {
  const headings = reading.wordsFor(value).map((text) => quoted("heading", text));
  const named: Evidence[] = Object.hasOwn(BY_NAME, value)
    ? [
        {
          origin: "heading",
          words: headings[0]?.words ?? "the heading",
          hints: [{ facet: "quantity", value: BY_NAME[value] }],
        },
      ]
    : [];
  const textOf = ({ cells }: Row): string =>
    reading.frame.impliesPoint ? cells.filter(Boolean).join(",") : [...new Set(cells.filter(Boolean))].join(" ");
  const { sheet } = reading.frame;
  return [
    ...named,
    // Under qx, a row of units may say "rate" or "number", and mean no more than "a fraction".
    ...headings.map((one) =>
      named.length > 0
        ? { ...one, hints: one.hints.filter(({ facet, isLoose }) => facet !== "quantity" || !isLoose) }
        : one,
    ),
    ...reading.titles.map((row) =>
      quoted(/^(#|notes?\b|sources?\b)/i.test(row.cells[0]) ? "note" : "title", textOf(row), row),
    ),
    ...(sheet === undefined ? [] : [{ ...quoted("title", sheet), words: `the sheet's name "${sheet}"` }]),
    ...reading.footnotes.map((row) => quoted("footnote", textOf(row), row)),
  ].filter(({ hints }) => hints.length > 0);
}

export interface RowGroup {
  readonly rows: Row[];
  /** What these rows say, beyond what the table does. */
  readonly evidence: readonly Evidence[];
}

/** The table's rows, grouped by what their own cells say of their numbers. */
export function rowGroups(table: Table, reading: TableReading): RowGroup[] {
  const chosen = chosenColumns(table, reading);
  const speaks = (name: string): boolean =>
    reading.describing.has(name) ||
    (!isOurs(name, reading) &&
      !PLACE.test(headingKey(name)) &&
      (chosen.includes(name) || distinctCells(table, name).length === 1));
  const originOf = (name: string): Origin =>
    name === CELL_UNIT ? "cell" : name === OWN_HEADING ? "heading" : NOTES.test(headingKey(name)) ? "note" : "label";
  const columns = table.columns.filter(speaks).map((name) => ({ origin: originOf(name), cell: column(table, name) }));
  const byText = new Map<string, RowGroup>();
  const byHints = new Map<string, RowGroup>();
  for (const row of table.rows) {
    const key = columns.map(({ cell }) => cell(row)).join("\n");
    let group = byText.get(key);
    if (group === undefined) {
      const evidence = columns
        .map(({ origin, cell }) => quoted(origin, cell(row), row))
        .filter(({ hints }) => hints.length > 0);
      const said = JSON.stringify(evidence.map(({ origin, hints }) => [origin, hints]));
      group = byHints.get(said) ?? { rows: [], evidence };
      byHints.set(said, group);
      byText.set(key, group);
    }
    group.rows.push(row);
  }
  return [...byHints.values()];
}
