// What one piece of text, such as a heading or a footnote, says about the numbers of its table.
import { folded } from "./labels.js";
import {
  AMOUNT,
  AMOUNT_WORD,
  AT_RISK,
  amountOf,
  END,
  HAZARD,
  HOW_MANY,
  PER,
  PROBABILITY,
  RATE,
  START,
  TIME_ADJECTIVE,
  TIME_NOUN,
  VAGUE_TIME,
  yearsOf,
} from "./unit-words.js";

/** `survival` is the chance of living through an interval, and `other` is a measure that gives no rate. */
export type Quantity = "rates" | "probabilities" | "survival" | "survivors" | "counts" | "shares" | "other";

/** A length of time in years, or the width of each row's age group. */
export type Interval = number | "ageGroup";

/** The questions that a text can answer. */
export interface Facets {
  readonly quantity: Quantity;
  /** The numbers are per this many. */
  readonly per: number;
  /** A 1 stands for this many. */
  readonly unit: number;
  readonly over: Interval;
}

export type Facet = keyof Facets;

export interface Hint {
  readonly facet: Facet;
  /** Missing where the words bear on the facet, but are not understood. */
  readonly value?: Facets[Facet];
  /** The value that such words would give, if they were about this table. */
  readonly mentioned?: Facets[Facet];
  /** Everyday speech uses these words loosely, as when an actuary calls qx a rate. */
  readonly isLoose?: boolean;
  /** The words are probably about something else, as in "daily smokers", so they get a warning and no refusal. */
  readonly isInPassing?: boolean;
  /** The numbers were made from rates and are none, as logarithms are, whatever a heading calls them. */
  readonly isDerived?: boolean;
}

type Rule = readonly [pattern: RegExp, hints: (...groups: string[]) => Hint[]];

const rule = (pattern: string, hints: Rule[1]): Rule => [new RegExp(pattern, "gu"), hints];
const word = (words: string): string => `${START}(?:${words})${END}`;
const nothing = (): Hint[] => [];
const quantity = (value: Quantity, isLoose = false): Rule[1] => {
  return () => [{ facet: "quantity", value, isLoose }];
};
const over = (time: string, howMany?: string): Hint[] => [{ facet: "over", value: yearsOf(time, howMany) }];

function scale(facet: "per" | "unit", text: string): Hint[] {
  const amount = amountOf(text);
  if (/^10*$/.test(String(amount))) return [{ facet, value: amount }];
  // "Pour 2020" and "par 5" are no units, and "per 500" is probably a slip.
  return amount < 10 || (amount > 1800 && amount < 2200) ? [] : [{ facet }];
}

const MEASURE = word(`${RATE}|${HAZARD}|${PROBABILITY}|transitions?`);
/** Up to three words that leave no doubt of what an adjective belongs to. */
const BETWEEN = String.raw`(?:(?!(?:ages?|data|from|the|in|based|using) )[\p{L}-]+ ){0,3}`;
const PERCENT = `%|${word("per ?cent(?:ages?)?|pour ?cent(?:ages?)?|prozent(?:ual)?|por ?ciento|porcentajes?|pct|v\\. ?h")}`;
const COUNTED = word(
  "of|de|d|persons?|people|inhabitants|residents|personen|einwohner|personnes|habitante?s|personas|migrants",
);
const PERSON = "(?:person|woman|patient|personnes?|personen|personas?)[ -]?";
/** What people earn, work or consume by the month or the week. */
const CONSUMED = `[$€£]|${word(
  "hours?|hrs|heures?|stunden?|horas?|minutes?|euros?|eur|usd|dollars?|dolares|pounds|francs|pesos|cigarettes?|zigaretten|cigarrillos|drinks?|times|fois|mal|veces|incomes?|earn\\p{L}*|wages?|salar\\p{L}+|revenus?|einkommen|ingresos?",
)}`;
const DATA = "data|figures|values|numbers|totals?|counts?|basis|steps?|time|series|donnees|daten|werte|datos|by|for|in";

/** Words that look like hints, and are about something else. */
const ASIDES: readonly Rule[] = [
  rule(
    String.raw`(?:${CONSUMED})(?: ?[\d$€£][\d,. ]*| of| under| over)* ?(?:${PER} |/ ?)(?:${TIME_NOUN})${END}`,
    nothing,
  ),
  rule(String.raw`(?<![\d,.]|(?:${PER}|in|x) )(?!100?\b)\d{1,3}\+? ${PER} (?:${TIME_NOUN})${END}`, nothing),
  rule(String.raw`${word(TIME_ADJECTIVE)} \p{L}+ (?:[x×*]|times) ?(?:4|12|52|365)(?!\d)`, nothing),
  rule(`${word("averaged?|means?|pooled|smoothed")} (?:\\p{L}+ )?(?:${HOW_MANY}) (?:${TIME_NOUN})${END}`, nothing),
  rule(
    `${word("round(?:ed|ing)|arrondie?s?|gerundet|redondead[oa]s")}[^,.;]*|${word("auf")} [^,.;]* gerundet`,
    nothing,
  ),
  rule(`${word("not|non|pas|nicht|keine|no|rather than")} (?:\\p{L}+ )?(?:${PROBABILITY})${END}`, nothing),
  rule(`${word("(?:convert|deriv|calculat|comput|estimat|obtain)ed from")}(?:[^,.;]|[,.]\\d)*`, (clause) =>
    /\bper (?:\d|thousand|cent)|%/.test(clause) ? [{ facet: "per" }] : [],
  ),
  rule(`${word("updated|published|released|revised|frequency:")} (?:${TIME_ADJECTIVE})`, nothing),
  rule(
    `${word(TIME_ADJECTIVE)}(?: \\p{L}+){0,3} ${word("survey|report|bulletin|statistics|review|digest|release")}`,
    nothing,
  ),
  rule(`${word("(?:males?|men|boys|hommes|manner|hombres)")} ${PER} 100 \\p{L}+`, nothing),
  rule(`${word("(?:probability|random) sampl\\p{L}+")}|${word("miles (?:from|of|per|away)")}`, nothing),
  rule(String.raw`\d-\d{1,3} (?:${PERCENT})`, () => [{ facet: "per", mentioned: 100 }]),
  rule(String.raw`(?<!\d[.,]?)(?:\d{1,3}|\d+[.,]\d+) ?(?:${PERCENT})`, nothing),
  rule(String.raw`(?<![\d.,])\d+[.,]\d\d? (?:\p{L}+ ){0,2}(?:${PER} ${AMOUNT}|‰)`, () => [{ facet: "per" }]),
  rule(String.raw`(?<![\d.,])(?:[2-9]|\d{2,3}|\d+[.,]\d+) (?:${AMOUNT_WORD})${END}`, nothing),
];

/** Scales and lengths of time. A heading without these words is the name of its measure. */
const UNITS: readonly Rule[] = [
  rule(`${word(PER)} ${AMOUNT} (?:live ?births|naissances vivantes|lebendgeborene|nacidos vivos)`, (_, amount) => [
    { facet: "per", mentioned: amountOf(amount) },
  ]),
  rule(`${word(PER)} (${HOW_MANY})[ -](${TIME_NOUN})${END}(?! (?:of )?age| old)`, (_, many, time) => over(time, many)),
  rule(`(?:${word(PER)}|/) ?${AMOUNT} (?:${PERSON})?(${TIME_NOUN})${END}`, (_, amount, time) => [
    ...scale("per", amount),
    ...over(time),
  ]),
  rule(`(?:${START}${PER}:? ?|(?<!\\d)/ ?(?=10))${AMOUNT}${AT_RISK}`, (_, amount) => scale("per", amount)),
  rule(`(?:${word("in|en")} )?(?:‰|${word("per ?mille|promille|[o0]/oo|v\\. ?t\\.?|(?<=in )vt")})`, () => [
    { facet: "per", value: 1000 },
  ]),
  rule(word("basis points?"), () => [{ facet: "per", value: 10_000 }]),
  rule(`${START}(?:p\\. ?|multiplied by |multiplies? par )${AMOUNT}`, (_, amount) => scale("per", amount)),
  rule(`(?:${word("in|en")} )?(?:${PERCENT})`, () => [{ facet: "per", value: 100, isLoose: true }]),
  rule(
    `(?:${word("per|pro|je")} |(?<!${TIME_NOUN})/ ?)(?:${PERSON})?(${TIME_NOUN})${END}(?! (?:of |d.|de )?(?:age|edad|birth))`,
    (_, time) => over(time),
  ),
  // In French and Spanish, "by year" and "per year" are the same words.
  rule(`${word("par|por|al")} (${TIME_NOUN})${END}`, (_, time) => (yearsOf(time) === 1 ? [] : over(time))),
  rule(
    `${word("units? of time|time units?|time|zeiteinheit|unite de temps|unidad de tiempo")}(?: ?[:=]| (?:is |measured |in )+) ?(${TIME_NOUN})${END}`,
    (_, time) => over(time),
  ),
  rule(`${START}(${HOW_MANY})[ -](${TIME_NOUN}) (?:totals?|sums?)${END}`, (_, many, time) => over(time, many)),
  rule(`${word("children|births")} per woman (?:in|over|during) (?:each|the) [^,.;]*group`, () => [{ facet: "over" }]),
  rule(word(VAGUE_TIME), () => [{ facet: "over" }]),
  rule(`${word(`(${TIME_ADJECTIVE})`)}(?= ${BETWEEN}${MEASURE})`, (_, time) => over(time)),
  rule(
    `(?<=${MEASURE} ${BETWEEN}[(]?)(${TIME_ADJECTIVE})${END}(?! (?!(?:by|for|par|por|per|pour|de|des|selon|nach|segun|en|in) )\\p{L})`,
    (_, time) => over(time),
  ),
  rule(`${START}(${HOW_MANY})[ -](${TIME_NOUN})(?= ${BETWEEN}${MEASURE})`, (_, many, time) =>
    // "Five-year rates" are for five-year groups or periods, and still a year.
    over(time, many).map((hint) => ({ ...hint, isLoose: yearsOf(time) === 1 })),
  ),
  rule(
    `(?<=${word(PROBABILITY)}[^,.;]{0,40})${word("within|in|over|during|sur|en|innerhalb|binnen")} (?:the next )?(${HOW_MANY}) (${TIME_NOUN})${END}(?! (?:of )?age| groups?| bands?)`,
    (_, many, time) => over(time, many),
  ),
  rule(
    `${word("(?:over|within|during)(?: the(?: last| past| previous| next)?)?|in the (?:last|past|previous|next)")} (${HOW_MANY}) (${TIME_NOUN})${END}(?! (?:of )?age| old| groups?| bands?)(?<!over \\d\\d years)`,
    (_, many, time) => (yearsOf(time, many) === 1 ? [] : [{ facet: "over", mentioned: yearsOf(time, many) }]),
  ),
  rule(`${word(`(${TIME_ADJECTIVE})`)}(?= (?!(?:${DATA})${END})\\p{L})`, (_, time) =>
    yearsOf(time) === 1 ? [] : [{ facet: "over", isInPassing: true }],
  ),
  rule(`${START}${PERSON}(${TIME_NOUN})${END}`, (_, time) => (yearsOf(time) === 1 ? [] : over(time))),
  rule(word(`(${TIME_ADJECTIVE})|monats\\p{L}+`), (all, time) =>
    time && yearsOf(all) === 1 ? [] : [{ facet: "over" }],
  ),
  rule(String.raw`(?:${START}x|[×*]|${word("in|en")}) ?(10\^[1-9])`, (_, amount) => scale("unit", amount)),
  rule(String.raw`^000$|${word("(?:in|en) 000")}(?!\d)`, () => scale("unit", "1000")),
  // This may as well be the mark of a footnote.
  rule(String.raw`${START}k\)`, () => [{ facet: "unit", mentioned: 1000 }]),
  rule(
    String.raw`(?:${START}x|[×*]) ?(1(?:[ ,.'’]?0{2,3})+)(?!\d)|${START}(1[ ,.]?000) ?[×*]? ?(?=[mq] ?\(?x)`,
    (_, a, b) => [...scale("per", a ?? b).map((hint) => ({ ...hint, isLoose: true })), ...scale("unit", a ?? b)],
  ),
  rule(
    `(?:${word("in|en|units?:?|einheit:|unite ?:|unidad(?:es)?:")} |(?<=[(,] ?|^))(10?(?:[ ,.'’]?0{2,3})+)s?(?![\\d,.]\\d|\\d)`,
    (_, amount) => scale("unit", amount),
  ),
  rule(
    `(?:${word("in|en")} )?(?:${START}|['’])(?:1[ ,.]?)?000s${END}|(?<!\\d)['’]000(?!\\d)|(?<=[(]|\\bunit:?[ ,])000(?!\\d)`,
    () => scale("unit", "1000"),
  ),
  rule(
    `(?:${word("in|en")} ${word(`(${AMOUNT_WORD})`)}|${word(`(${AMOUNT_WORD})`)}(?= ${COUNTED}| ?[^\\p{L} ]| *$))(?: (?:of|de)${END})?`,
    (_, a, b) => scale("unit", a ?? b),
  ),
  // Before any other word, an amount may be part of a name, as in Thousand Oaks.
  rule(word("thousands?|millions?|milliers|tausend"), (amount) => [{ facet: "unit", mentioned: amountOf(amount) }]),
];

const QUANTITIES: readonly Rule[] = [
  rule(`${word("between (?:exact )?ages? \\(?x\\)? and \\(?x ?\\+ ?1")}|${START}(?=1qx)`, () => over("year")),
  rule(
    String.raw`${word("(?:in|within|over|during) (?:the|each|an) age (?:group|interval|band)|between (?:exact )?ages? x and x ?\\+ ?[n5]")}|${START}(?=[n5]?_?[qp] ?\(?x)`,
    () => [{ facet: "over", value: "ageGroup" }],
  ),
  rule(
    word(
      String.raw`probabilit\p{L}+ (?:of|de) (?:surviv\p{L}+|survie|supervivencia)|survival probabilit\p{L}+|uberlebenswahrscheinlichkeit(?:en)?|survival rates?|survivorship ratios?|probsurv|n?_?p ?\(x(?:, ?n)?\)`,
    ),
    quantity("survival"),
  ),
  rule(word("(?:growth|standardi[sz]ed|age.adjusted) (?:\\p{L}+ )?(?:rates?|ratios?)"), quantity("other")),
  rule(
    word(
      "log(?:arithm)?s? (?:of )?(?:the )?(?:\\p{L}+ )?(?:rates?|hazards?|mortality)|hazard ratios?|relative risks?|cumulative \\p{L}+(?: rates?)?|odds|logits?",
    ),
    () => [{ facet: "quantity", value: "other", isDerived: true }],
  ),
  rule(word(PROBABILITY), quantity("probabilities")),
  rule(word(HAZARD), quantity("rates")),
  rule(word(RATE), quantity("rates", true)),
  rule(
    word(
      String.raw`survivors|number (?:surviving|of people left alive)|survivants|uberlebende|supervivientes|l ?\(x\)`,
    ),
    quantity("survivors", true),
  ),
  rule(
    word(
      "life expectanc(?:y|ies)|expectation of life|esperance de vie|\\p{L}*lebenserwartung|esperanza de vida|lifexp|person.years lived",
    ),
    quantity("other", true),
  ),
  rule(
    word(
      "of (?:the |all )?total|of all|distribution|shares?|proportions?|pasfr|repartition|du total|anteile?|verteilung|distribucion|del total",
    ),
    quantity("shares", true),
  ),
  rule(
    word(
      "numbers?|counts?|deaths|births|population|persons|people|nombre|effectifs?|deces|naissances|anzahl|bevolkerung\\p{L}*|einwohner|personen|gestorbene|\\p{L}*geborene|numero|poblacion|personas|habitantes|defunciones|nacimientos|popestimate",
    ),
    quantity("counts", true),
  ),
];

/** These symbols differ only in case from other symbols, and from the codes of places. */
const SYMBOLS: readonly (readonly [RegExp, Quantity])[] = [
  [/(?<![\p{L}\d])n?_?px(?!\p{L})/u, "survival"],
  [/(?<![\p{L}\d])lx(?!\p{L})/u, "survivors"],
  [/(?<![\p{L}\d])(n?_?[adLT]x|n?[adeLT]\(x(,n)?\))(?!\p{L})|^ex$|\(ex\)/u, "other"],
];

/** Beyond this, a text is no heading or note. */
const MAX_LENGTH = 2000;

/** Each rule takes its words out of the text, so that no later rule reads them again. */
function apply(rules: readonly Rule[], text: string, found: Hint[]): string {
  return rules.reduce(
    (left, [pattern, hints]) =>
      left.replace(pattern, (...groups: string[]) => {
        found.push(...hints(...groups));
        return groups[0] === "" ? "" : " ";
      }),
    text,
  );
}

const spaced = (text: string): string =>
  folded(text.slice(0, MAX_LENGTH).replace(/_(?![lLqmpdg][xte])|(?<=\w\w)_/g, " "));

export function hintsIn(text: string): Hint[] {
  const symbols = SYMBOLS.filter(([pattern]) => pattern.test(text));
  const found: Hint[] = symbols.map(([, value]) => ({ facet: "quantity", value }));
  apply([...ASIDES, ...UNITS, ...QUANTITIES], spaced(text), found);
  return found;
}

/** A heading, folded, without the words that give its scale or its length of time. */
export function withoutUnits(heading: string): string {
  return apply(UNITS, spaced(heading), []);
}

/** The years in the one length of time that a heading names, as in "Exposure (months)". Undefined if it names none. */
export function timeUnitIn(heading: string): number | undefined {
  const time = new RegExp(`${word(`(${TIME_NOUN})`)}[)\\]]?(?: at risk| of exposure)? *$`, "u").exec(
    spaced(heading),
  )?.[1];
  // "Age on census day" has no unit.
  return time === undefined || /^(day|tag|jour|dia)$/.test(time) ? undefined : yearsOf(time);
}

/** The years in the unit that a title or a note gives to `subject`, as in "Durations are in months". */
export function timeUnitOf(subject: string, text: string): number | undefined {
  const link = `(?: (?:is|are|est|sont|given|measured|counted|completed))*(?: (?:in|en) | ?[:=(] ?)`;
  const time = new RegExp(`${word(subject)}${link}(?:completed |${PERSON})?(${TIME_NOUN})${END}`, "u").exec(
    spaced(text),
  );
  return time ? yearsOf(time[1]) : undefined;
}
