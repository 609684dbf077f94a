// The sexes, ages and years that stand in headings, alone or among other words.
import { isDate, rangeBehindDate } from "../cells/dates.js";
import { clockLabel, folded, isClockLabel, isTotal, isYearLabel, sexWord, withoutNoteMarks } from "./labels.js";
import { AMOUNT, AT_RISK, PER } from "./unit-words.js";

/** A heading taken apart. `clock` is an age, or whatever else the table's numbers across turn out to be. */
export interface HeadingKeys {
  readonly keys: Readonly<Record<string, string>>;
  /** The other words, which name the measure. */
  readonly rest: string;
  /** One of its words is a total, and does not say of what. */
  readonly hasTotal?: boolean;
}

/** R makes X15.19 of the heading 15-19, and X85. of 85+. */
export function headingLabel(heading: string): string {
  const [, low, point, high] = /^[xy](\d+)(\.)?(\d*)$/i.exec(heading) ?? [];
  return clockLabel(low === undefined ? heading : high ? `${low}-${high}` : point ? `${low}+` : low);
}

/** Whether a heading is nothing but an age, a year or a date. */
export function isClockHeading(heading: string): boolean {
  if (/^['’]?000$/.test(heading)) return false;
  const label = headingLabel(heading);
  return isClockLabel(label) || isYearLabel(label) || isDate(heading) || rangeBehindDate(heading) !== undefined;
}

/** "Per 1,000 women" names no sex and no year. */
const PER_AMOUNT = new RegExp(
  `${PER} ${AMOUNT}${AT_RISK}|(?:\\bx|×|\\bin|\\ben|[(]) ?1[ ,.]?000s?|['’]000s?|^000$`,
  "iu",
);
const AGE_WORD = /^(ages?|aged|alter|edad)$/;
const KEY_WORD = /^(ages?|aged|alter|edad|sex|sexe|sexo|gender|year|annee|jahr|ano|mid)$/;
/** A year of birth is not a calendar year, and these are not the person's own sex or age. */
const ANOTHER_KEY = /\b(born|cohorte?|generation|\w*jahrgang|spouse|partner|father|ratio|months?|weeks?|days?)\b/;
const LONGEST_LABEL = 6;

function wordsOf(heading: string): string[] {
  return heading
    .replace(/\b(1|30|31) (jan|jun|jul|dec)[a-z]*\b(?!,? \d{4})/i, "")
    .replace(/(?<=\d)(_|\s+[-–]\s+)(?=\d)/g, "-")
    .replace(/(?<=\p{Ll}{2})(?=\p{Lu})|(?<=\p{L})(?=\d)|(?<=\d)(?=\p{L}{2})/gu, " ")
    .split(/\s[-–]\s|[\s_,;:|()[\]]+|(?<=\b[dl])['’]|(?<=\p{L})[.-](?=\d)|(?<=\p{L})\.(?=\p{L})/u)
    .filter(Boolean);
}

/** The first and longest run of words that is an age, a year or a date. */
function findClock(
  words: readonly string[],
  accepts: (text: string, before: string) => boolean,
): [number, number] | undefined {
  for (let length = Math.min(LONGEST_LABEL, words.length); length > 0; length--) {
    for (let at = 0; at + length <= words.length; at++) {
      if (accepts(words.slice(at, at + length).join(" "), folded(words[at - 1] ?? ""))) return [at, length];
    }
  }
  return undefined;
}

interface KeyRules {
  /** Whether M and F, alone among other words, are the sexes. */
  readonly initials: boolean;
  /** Whether a bare number is an age, and not the mark of a footnote. */
  readonly bareNumbers: boolean;
}

/** Takes apart a heading such as POPESTIMATE2020, "Population - Age: 0-4" or "Females (thousands)". */
export function keysIn(heading: string, { initials, bareNumbers }: KeyRules): HeadingKeys {
  const text = withoutNoteMarks(heading.replace(/\s+/g, " "));
  if (text.length > 200 || ANOTHER_KEY.test(folded(text).replace(/per (person.)?\w+/, "")))
    return { keys: {}, rest: heading };
  const unit = PER_AMOUNT.exec(text)?.[0] ?? /\(k\)$/i.exec(heading)?.[0] ?? "";
  const words = wordsOf(
    text
      .replace(unit, unit && " ")
      .replace(/(?<![a-z])(both.sexes|all.ages|ambos.sexos)(?![a-z])|(?<=(?:sex|age): )all\b/gi, "Total"),
  );
  const keys: Record<string, string> = {};
  const take = (name: string, found: [number, number] | undefined): void => {
    if (found) keys[name] = clockLabel(words.splice(...found).join(" "));
  };
  take(
    "year",
    findClock(words, (run) => isYearLabel(run) || isDate(run)),
  );
  if (keys.year && words.some((word) => /^mid$/i.test(word))) keys.year = `mid-${keys.year}`;
  const isAge = (run: string, before: string): boolean =>
    isClockLabel(run) &&
    (!/^\d+$/.test(run) || AGE_WORD.test(before) || (bareNumbers && !/^(july|january|april)$/.test(before)));
  take("clock", findClock(words, isAge));
  const sexes = words.filter((word) => /male/.test(sexWord(word) ?? "") && (initials || word.length > 1));
  if (sexes.length === 1) take("sex", [words.indexOf(sexes[0]), 1]);
  const isTotalWord = (word: string): boolean => /^tot$/i.test(word) || (isTotal(word) && !/^persons$/i.test(word));
  const hasTotal = words.some(isTotalWord) || new Set(sexes.map(sexWord)).size > 1;
  if (sexes.length > 1 && hasTotal) return { keys: { ...keys, sex: "Total" }, rest: "" };
  if (Object.keys(keys).length === 0 && !hasTotal) return { keys, rest: heading };
  const others = words.filter(
    (word, at) =>
      !isTotalWord(word) &&
      !(KEY_WORD.test(folded(word)) && !/^per$/i.test(words[at - 1] ?? "")) &&
      !/^(\d|of|de|d)$/i.test(word),
  );
  return { keys, rest: [...others, unit.replace("(", "")].join(" ").trim(), hasTotal };
}

/** A header with nothing in its corner, and ages, years or sexes in every heading after that. */
export function isMatrixHeader([corner, ...others]: readonly string[]): boolean {
  const hasKeys = (heading: string): boolean =>
    isClockHeading(heading) ||
    sexWord(heading) !== undefined ||
    Object.keys(keysIn(heading, { initials: false, bareNumbers: true }).keys).length > 1;
  const named = others.filter(Boolean);
  return (
    corner === "" && named.length > 0 && named.every((heading) => hasKeys(heading) || /; +Persons +;/.test(heading))
  );
}
