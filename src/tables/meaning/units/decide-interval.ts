// The length of time that a table's probabilities, rates or counts of events are over.
import { commonest } from "../../files/split-text.js";
import type { TableReading } from "../table-reading.js";
import type { Hint, Interval } from "../words/hints.js";
import { YEARS_IN } from "../words/unit-words.js";
import { type Evidence, isClose } from "./evidence.js";
import { answersTo, type Numbers, settle } from "./settle.js";

const FIX = "Say what time they are over: `over: year`, `over: month`, `over: week`, or a number of years";

function say(value: Interval): string {
  if (value === "ageGroup") return "over each age group";
  const named = Object.entries(YEARS_IN).find(([, years]) => years === value)?.[0];
  if (named) return `over a ${named}`;
  return value < 1 ? `over ${Math.round(12 * value)} months` : `over ${value} years`;
}

export function givenInterval({ request }: TableReading): Interval | undefined {
  const { over } = request.options;
  return over === undefined || typeof over === "number" || over === "ageGroup" ? over : YEARS_IN[over];
}

/** The years that a rate or a count of events is per. A year unless something says otherwise. */
export function intervalOfRates(evidence: readonly Evidence[], reading: TableReading): number {
  const given = givenInterval(reading);
  if (given === "ageGroup") {
    reading.refuse(
      "`over: ageGroup` is for probabilities",
      "Add `values: probabilities` if these are such. Otherwise remove it.",
    );
  }
  const { per } = reading.request.options;
  // A `per` such as 0.0833 has been used to turn months into years.
  if (given !== undefined || (per !== undefined && !/^10*$/.test(String(per)))) return given ?? 1;
  // Five-year rates of death or birth are for five-year groups. Of moves, they are as often over five years.
  const isMove = /emigration|dimension/.test(reading.request.kind);
  const hints = (one: Evidence): Hint[] =>
    one.hints.flatMap((hint): Hint | [] => {
      if (hint.facet !== "over" || hint.value === "ageGroup") return [];
      if (!hint.isLoose) return hint;
      const isInPassing = one.origin === "note" || one.origin === "footnote";
      const namesGroups = /groups?\b|periods?\b/i.test(one.words);
      return isMove && hint.value !== 1 && !namesGroups ? { facet: "over", mentioned: hint.value, isInPassing } : [];
    });
  const over = Number(settle({ facet: "over", hints, say, fix: () => `${FIX}.` }, evidence, reading) ?? 1);
  if (over !== 1 && per !== undefined) {
    reading.refuse(`\`per\` counts person-years, and the table's rates are ${say(over)}`, `${FIX}.`);
  }
  return over;
}

/** The time that each probability is over. It is taken to be a year only where no row suggests a longer one. */
export function intervalOfProbabilities(
  evidence: readonly Evidence[],
  numbers: Numbers,
  reading: TableReading,
): Interval {
  const given = givenInterval(reading);
  if (given !== undefined) return given;
  const { kind, options } = reading.request;
  const widths = numbers.ageWidths();
  const areSingleAges = widths.length > 0 && widths.every((width) => width === 1);
  // By age reached in the year, the first age is half a year wide.
  if (
    widths.includes(0.5) &&
    widths.every((width) => width === 1 || width === 0.5) &&
    !evidence.some(({ hints }) => answersTo("over", hints).some((over) => Number(over) < 1))
  )
    return "ageGroup";
  const usualWidth = commonest(widths).value;
  // An abridged life table's "five-year probabilities" are for one year at age 0, and for four at age 1.
  const asMeant = (hint: Hint): Hint => {
    if (hint.value === "ageGroup" && areSingleAges) return { ...hint, value: 1 };
    return kind !== "dimension" && hint.value === usualWidth && usualWidth > 1 ? { ...hint, value: "ageGroup" } : hint;
  };
  const isHeaded = evidence.some((one) => isClose(one) && answersTo("over", one.hints).length > 0);
  const hints = (one: Evidence): Hint[] =>
    reading.hasSeveralMeasures && isHeaded && !isClose(one) ? [] : one.hints.map(asMeant);
  const fix = `${FIX}${widths.length > 0 ? ", or `over: ageGroup` if each is over its whole age group" : ""}.`;
  const over = settle({ facet: "over", hints, say, fix: () => fix }, evidence, reading);
  if (over !== undefined) return over;
  if (widths.length > 0 && !areSingleAges) {
    reading.refuse(
      `these probabilities can be for one year or for ${usualWidth > 1 ? usualWidth : "a whole age group"}`,
      fix,
    );
  }
  if (areSingleAges || (options.values !== undefined && !numbers.haveOtherGroups())) return 1;
  return reading.refuse("these are probabilities, and nothing says what time they are over", fix);
}
