// Puts one question to all of a table's evidence.

import type { TableReading } from "../table-reading.js";
import type { Facet, Facets, Hint } from "../words/hints.js";
import { type Evidence, isClose } from "./evidence.js";

/** What a column's own numbers show. */
export interface Numbers {
  readonly largest: number;
  readonly areWhole: boolean;
  /** The widths of the closed age groups. */
  ageWidths(): readonly number[];
  /** Whether some row is for several years of duration, or of the calendar. */
  haveOtherGroups(): boolean;
}

interface Question<F extends Facet> {
  readonly facet: F;
  /** The hints of one piece of evidence, as they count for this question. */
  readonly hints: (evidence: Evidence) => readonly Hint[];
  /** An answer in words, as in "per 1,000". */
  readonly say: (value: Facets[F]) => string;
  /** The sentence that offers these answers as options. */
  readonly fix: (values: readonly Facets[F][]) => string;
}

/** The answers that some hints give to one question. */
export function answersTo<F extends Facet>(facet: F, hints: readonly Hint[]): Facets[F][] {
  return [...new Set(hints.flatMap((hint) => (hint.facet === facet ? (hint.value ?? []) : [])))] as Facets[F][];
}

/** A remark that is not understood gives way to a heading or a title, but not to another note. */
function checkDoubts<F extends Facet>(
  question: Question<F>,
  evidence: readonly Evidence[],
  reading: TableReading,
): void {
  const { facet, say, fix } = question;
  const answering = evidence.filter((one) => answersTo(facet, question.hints(one)).length > 0);
  const offered = answersTo(facet, answering.flatMap(question.hints));
  const isOverruled = answering.some(({ origin }) => origin !== "footnote" && origin !== "note");
  for (const one of evidence) {
    const doubts = question
      .hints(one)
      .filter(
        (hint) => hint.facet === facet && hint.value === undefined && !offered.includes(hint.mentioned as Facets[F]),
      );
    if (doubts.length === 0) continue;
    const mentioned = doubts.flatMap((hint) => hint.mentioned ?? []) as Facets[F][];
    if (doubts.every(({ isInPassing }) => isInPassing) && one.origin !== "heading") {
      const cause = `${one.words} is taken to be about something other than the unit of the numbers`;
      if (answering.length === 0) reading.warn(cause, fix(mentioned), one.row);
      continue;
    }
    if (!isOverruled || isClose(one)) {
      reading.refuse(
        `${one.words} bears on the unit of the numbers, and is not understood`,
        fix([...offered, ...mentioned]),
        one.row,
      );
    }
    if (mentioned.length > 0 && !reading.hasSeveralMeasures) {
      const cause = `all the numbers are read as ${offered.map(say).join(" or ")}, though ${one.words} names another unit`;
      reading.warn(cause, "If some rows are in that unit, write each row's unit in a column `notes`.", one.row);
    }
  }
}

/**
 * The one answer that all the evidence allows, or undefined if none of it has any. A text that gives several answers
 * allows each. Where no one answer is left, or some words are not understood, the table is refused.
 */
export function settle<F extends Facet>(
  question: Question<F>,
  evidence: readonly Evidence[],
  reading: TableReading,
): Facets[F] | undefined {
  const { facet, say, fix } = question;
  checkDoubts(question, evidence, reading);
  const answers = evidence
    .map((one) => ({ one, values: answersTo(facet, question.hints(one)) }))
    .filter(({ values }) => values.length > 0);
  const [first] = answers;
  if (first === undefined) return undefined;
  const agreed = first.values.filter((value) => answers.every(({ values }) => values.includes(value)));
  if (agreed.length === 1) {
    const { one } = answers.find(({ values }) => values.length === 1) ?? first;
    if (agreed[0] !== 1 && agreed[0] !== "rates")
      reading.note(`the numbers are read as ${say(agreed[0])}, from ${one.words}`, one.row);
    return agreed[0];
  }
  const against =
    agreed.length > 0 ? [] : answers.filter(({ values }) => !first.values.every((value) => values.includes(value)));
  const claims = [first, ...against.slice(0, 1)].map(
    ({ one, values }) => `${one.words} says ${values.map(say).join(" or ")}`,
  );
  return reading.refuse(
    claims.join(", and "),
    fix([...new Set(answers.flatMap(({ values }) => values))]),
    first.one.row,
  );
}
