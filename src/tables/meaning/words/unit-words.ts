// Amounts, lengths of time and measures in English, French, German and Spanish, as parts of regular expressions. They
// are matched against folded text: lower case, without accents.

/** The start and the end of a word. `\b` knows only ASCII. */
export const START = String.raw`(?<![\p{L}\d])`;
export const END = String.raw`(?!\p{L})`;

export const YEARS_IN = { year: 1, quarter: 1 / 4, month: 1 / 12, week: 7 / 365.25, day: 1 / 365.25 } as const;

const isOneOf = (text: string, words: string): boolean => new RegExp(`^(${words})$`).test(text);

const AMOUNTS: readonly (readonly [words: string, amount: number])[] = [
  ["hundred thousands?|cent mille|hunderttausend|cien mil|100 ?k|lakhs?", 1e5],
  ["ten thousands?|dix mille|zehntausend|diez mil|10 ?k", 1e4],
  ["billions?|milliards?|milliarden?|mrd|bn", 1e9],
  ["millions?|millionen|millon(?:es)?|mio|mill|mln|mn", 1e6],
  ["thousands?|milliers?|mille|miles|millares|mil|tausend(?:en?)?|tsd|thsd|thous|ths", 1e3],
  ["hundreds?|centaines|cent|hundert|cien(?:tos?)?", 100],
];
export const AMOUNT_WORD = AMOUNTS.map(([words]) => words).join("|");
/** An amount in words or digits, as one capturing group. */
export const AMOUNT = String.raw`(?:one |un |eine? )?(${AMOUNT_WORD}|1e[1-9]|10\^[1-9]|\d{1,3}(?:[ ,.'’]\d{3})+|\d+)(?![\p{L}\d])`;

export function amountOf(text: string): number {
  const named = AMOUNTS.find(([words]) => isOneOf(text, words));
  if (named) return named[1];
  return /[e^]/.test(text) ? 10 ** Number(text.at(-1)) : Number(text.replace(/\D/g, ""));
}

const TIMES: readonly (readonly [noun: string, adjective: string, years: number])[] = [
  [
    "years?|annum|ans?|annees?|jahr(?:en?|es)?|anos?",
    "annual(?:i[sz]ed)?|yearly|annuel(?:le)?s?|jahrliche?[nrs]?|anual(?:es)?",
    1,
  ],
  [
    "quarters?|trimestres?|quartal",
    "quarterly|trimestriel(?:le)?s?|vierteljahrliche?[nrs]?|trimestral(?:es)?",
    YEARS_IN.quarter,
  ],
  [
    "months?|mois|monat(?:en?|s)?|mes(?:es)?",
    "monthly|mensuel(?:le)?s?|monatliche?[nrs]?|mensual(?:es)?",
    YEARS_IN.month,
  ],
  ["weeks?|semaines?|wochen?|semanas?", "weekly|hebdomadaires?|wochentliche?[nrs]?|semanal(?:es)?", YEARS_IN.week],
  [
    "days?|jours?|tag(?:en?|es)?|dias?",
    "daily|quotidien(?:ne)?s?|journaliers?|tagliche?[nrs]?|diari[oa]s?",
    YEARS_IN.day,
  ],
];
export const TIME_NOUN = TIMES.map(([noun]) => noun).join("|");
export const TIME_ADJECTIVE = TIMES.map(([, adjective]) => adjective).join("|");
/** Lengths of time that tables name, and that have no one meaning. */
export const VAGUE_TIME = String.raw`bi-?(?:annual|ennial|monthly|weekly)|quinquennial(?! (?:age|group))|semi-?annual|half-?yearly|fortnight(?:ly)?|semestr\p{L}+|halbjahr\p{L}*|per (?:cycle|wave|step|period|decade|fortnight)`;

const COUNTS: Readonly<Record<number, string>> = {
  1: "one|an?|une?|eine[sm]?",
  2: "two|deux|zwei|dos",
  3: "three|trois|drei|tres",
  4: "four|quatre|vier|cuatro",
  5: "five|cinq|funf|cinco",
  6: "six|sechs|seis",
  10: "ten|dix|zehn|diez",
};
export const HOW_MANY = String.raw`\d{1,2}|${Object.values(COUNTS).join("|")}`;

/** The years in so many of a time's noun or adjective. */
export function yearsOf(time: string, howMany = "1"): number {
  const count = Object.entries(COUNTS).find(([, words]) => isOneOf(howMany, words))?.[0] ?? howMany;
  return Number(count) * (TIMES.find(([noun, adjective]) => isOneOf(time, `${noun}|${adjective}`))?.[2] ?? 1);
}

export const PER = "(?:per|pour|par|por(?: cada)?|cada|je|pro|auf|for every)";
/** Whom a rate is per, if that is said. */
export const AT_RISK = String.raw`(?: (?:of |de )?(?:the )?(?:mid.year |resident |married )?(?:wom[ae]n|females?|m[ae]n|males?|people|persons?|population|inhabitants|residents|femmes|hommes|habitante?s|personnes|frauen|manner|einwohner\p{L}*|personen|mujeres|hombres|personas)(?![\p{L}-]))?`;

export const RATE = String.raw`rates?|taux|tasas?|(?:sterbe|geburten|fertilitats|mortalitats|ubergangs|scheidungs|heirats)?raten?|\p{L}*(?<!schlussel|kenn)ziffern?`;
/** Words that mean a rate and nothing else. */
export const HAZARD = String.raw`hazards?|intensit(?:y|ies|es?|at(?:en)?)|intensidad(?:es)?|force of mortality|central (?:death |mortality )?rates?|asfr|deathrate|(?:n|\d)?_?m ?\(x(?:, ?n)?\)|(?:n|\d)?_?mx`;
export const PROBABILITY = String.raw`probabili\p{L}+|probs?|probdeath|\p{L}*wahrscheinlichkeit(?:en)?|quotients?|riesgo de muerte|(?:chances?|risks?|likelihood) of (?:dying|death)|(?:n|\d)?_?q ?\(x(?:, ?n)?\)|(?:n|\d)?_?qx`;
