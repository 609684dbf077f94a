// Gathers everything that a table says about its numbers, and weighs each saying by where it stands.
import { column, type Row, type Table } from "../../table.js";
import { OWN_HEADING } from "../columns/across.js";
import { chosenColumns } from "../columns/chosen-rows.js";
import { distinctCells } from "../columns/name-columns.js";
import { isOurs, NOTES, PLACE, UNIT } from "../columns/side-columns.js";
import type { TableReading } from "../table-reading.js";
import { headingKey } from "../words/headings.js";
import { type Hint, hintsIn, type Quantity, withoutUnits } from "../words/hints.js";
import { folded } from "../words/labels.js";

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
const NAMES_NUMBERS =
  /\b(rates?|hazards?|intensit|probabili|figures|values|numbers?|counts?|data|taux|tasas?|valeurs|valores|angaben|werte)|ziffer|raten\b|wahrscheinlich/;
/** A column with such a name may say what time its rows are over. */
const ABOUT_TIME = /unit|freq|period|time|basis|per|scale|step|interval|measure|series|indicat|variable|type|kind/;
const PLAIN_UNIT = /^(|units?|unit[eé]s|unidades|nr|num|psn|per|pers|ps|1|a|annual|yearly|none|-)$/i;
const LONGEST_STATEMENT = 200;

/** A percent sign in a title or a note can be about anything, so it is a unit only where it is plainly given as one. */
function weighPercent(hint: Hint, text: string, isTitle: boolean): Hint {
  if (hint.facet !== "per" || hint.value !== 100 || !hint.isLoose) return hint;
  const plain = folded(text);
  const isBracketed =
    isTitle &&
    /[([,] ?(%|per ?cent(age)?s?|prozent|pourcentages?|porcentajes?)\s*([)\],]|$)|%$|% of (the )?total|percent(age)? distribution/.test(
      plain,
    );
  const isStated = isBracketed || STATES_PERCENT.test(plain) || /^\W*(notes?:)?\W*$/.test(withoutUnits(text));
  return isStated ? hint : { facet: "per", mentioned: 100 };
}

/** Whether a text names the numbers, or is too short to be about anything else. */
function isAboutMeasure(text: string): boolean {
  const rest = withoutUnits(text);
  return (rest.match(/\p{L}+/gu) ?? []).length <= 4 || NAMES_NUMBERS.test(rest);
}

/** Notes are prose. What they plainly say of a unit counts, and what they only mention is a doubt. */
function weighNote(hint: Hint, text: string): Hint[] {
  const { facet, value, isLoose } = hint;
  const plain = folded(text);
  const isVague = OTHER_SUBJECT.test(plain) || plain.length > LONGEST_STATEMENT;
  if (facet === "quantity")
    return (value === "probabilities" || value === "rates") && !isLoose && !SOURCE.test(plain) ? [hint] : [];
  if (facet === "over" && (value === 1 || value === "ageGroup")) return isVague ? [] : [hint];
  if (facet === "over" && value === undefined) {
    return SOURCE.test(plain) ? [] : [{ ...hint, isInPassing: hint.isInPassing || hint.mentioned !== undefined }];
  }
  if (facet === "over" && !isAboutMeasure(text)) return [{ facet, isLoose, mentioned: value }];
  return [
    isVague
      ? { facet, isLoose: facet === "over" && isLoose, mentioned: value ?? hint.mentioned }
      : weighPercent(hint, text, false),
  ];
}

function weighed(origin: Origin, text: string): Hint[] {
  const hints = hintsIn(text);
  if (origin === "note" || origin === "footnote") return hints.flatMap((hint) => weighNote(hint, text));
  return origin === "title" ? hints.map((hint) => weighPercent(hint, text, true)) : hints;
}

/** A column of units is there to give one, so a cell of it that gives none that we know is a doubt. */
function unitHints(heading: string, text: string): Hint[] {
  const hints = hintsIn(text);
  if (/mult/i.test(heading) && /^\d$/.test(text))
    return [{ facet: "unit", value: 10 ** Number(text) }].filter(({ value }) => value > 1) as Hint[];
  if (hints.length > 0 || PLAIN_UNIT.test(text)) return hints;
  return /^freq/i.test(heading) ? [{ facet: "over" }] : [{ facet: "per" }, { facet: "unit" }];
}

/** What a row's own cell in a column of notes or labels says. */
function cellHints(origin: Origin, heading: string, text: string): Hint[] {
  const hints = weighed(origin, text);
  // Beside one number, "per 1,000 live births" can only be that number's unit.
  if (origin === "note" && !/\p{L}/u.test(withoutUnits(text)))
    return hints.map((hint) => ({ ...hint, value: hint.value ?? hint.mentioned }));
  if (origin !== "label" || ABOUT_TIME.test(headingKey(heading))) return hints;
  return hints.map((hint) => (hint.facet === "over" ? { ...hint, isInPassing: true } : hint));
}

function quoted(origin: Origin, text: string, row?: Row, hints = weighed(origin, text)): Evidence {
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
  const columns = table.columns.filter(speaks).map((name) => {
    const cell = column(table, name);
    const isUnit = UNIT.test(headingKey(name)) && !chosen.includes(name);
    return {
      cell,
      read: (row: Row) =>
        quoted(
          originOf(name),
          cell(row),
          row,
          isUnit ? unitHints(name, cell(row)) : cellHints(originOf(name), name, cell(row)),
        ),
    };
  });
  const byText = new Map<string, RowGroup>();
  const byHints = new Map<string, RowGroup>();
  for (const row of table.rows) {
    const key = columns.map(({ cell }) => cell(row)).join("\n");
    let group = byText.get(key);
    if (group === undefined) {
      const evidence = columns.map(({ read }) => read(row)).filter(({ hints }) => hints.length > 0);
      const said = JSON.stringify(evidence.map(({ origin, hints }) => [origin, hints]));
      group = byHints.get(said) ?? { rows: [], evidence };
      byHints.set(said, group);
      byText.set(key, group);
    }
    group.rows.push(row);
  }
  return [...byHints.values()];
}
