/** Lower case, without accents or surplus spaces. */
export function folded(text: string): string {
  return text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "").replace(/\s+/g, " ").trim();
}

/** Without the marks that point to a footnote, as in "Males [note 2]", "2020 (p)" and "Rate*". */
export function withoutNoteMarks(text: string): string {
  return text.replace(/(?<=\S) ?(\[(notes? ?)?\w{1,2}\]|\([1-9a-eprs]\)|[*†‡¹²³⁴-⁹]+)$/i, "");
}

const FEMALE = /^(f|w|fem|females?|wom[ae]n\+?|girls?|femmes?|feminin|femenino|mujer(es)?|frau(en)?|weibl(ich)?)\.?$/;
const MALE = /^(m|males?|m[ae]n\+?|boys?|hommes?|masculino?|hombres?|varon(es)?|mann(er|l|lich)?)\.?$/;
const TOTALS = [
  "(grand |sub ?)?totals?|sum|both( sexes)?( combined)?|all( ages| sexes| persons| people)?|persons",
  "totals?(,| -|:)? (sex|gender|ages?|all ages|both sexes|persons)|(sex|gender|age) - total",
  "ensemble|(les )?deux sexes|tous (les )?ages",
  "insgesamt|zusammen|gesamt|beide geschlechter|alle altersgruppen",
  "ambos( sexos)?|todas las edades",
];
const TOTAL = new RegExp(`^(${TOTALS.join("|")}):?$`);

export function isTotal(text: string): boolean {
  return text.length < 40 && TOTAL.test(folded(withoutNoteMarks(text)));
}

export function sexWord(text: string): "female" | "male" | "all" | undefined {
  if (text.length >= 40) return undefined;
  const word = folded(withoutNoteMarks(text)).replace(/^\.+/, "");
  if (FEMALE.test(word)) return "female";
  if (MALE.test(word)) return "male";
  return word === "t" || isTotal(word) ? "all" : undefined;
}

/** How R, Stata, spreadsheets and statistical offices write that there is no value. */
export function isMissing(text: string): boolean {
  return text.length <= 4 && /^(|NA|<NA>|#?N\/A|NULL|\.{1,3}|…|:)$/i.test(text);
}

/** Whether a cell is a number or a range, in any way of writing one. */
export function isFigure(cell: string): boolean {
  return /^[-+−<([]?[.,]?\d[\d\s.,'’eE+\-–/%‰)\]]*(thousand|million)?$/.test(cell);
}

const NUMBER = String.raw`(\d+(?:\.\d+)?)`;
const OR_OLDER = String.raw`\+|plus|(?:and|or|&) (?:over|older|more|above|up|later)|(?:et|ou) (?:plus|\+)|[yo] mas|(?:und|u\.|oder) (?:alter|mehr)`;
const FORMS: readonly (readonly [RegExp, string])[] = (
  [
    ["^# ?(?:--?|[‐‑‒–—−_]|to|a|bis) ?#$", "$1-$2"],
    [`^# ?(?:${OR_OLDER})$`, "$1+"],
    ["^(\\d{3}|[89]\\d) ?[-–]$", "$1+"],
    ["^in (1)st$", "<$1"],
    ["^(?:>=|≥|ab|_ge) ?#$", "$1+"],
    ["^\\[# ?[,;] ?(?:\\+?inf|∞) ?[)\\][]$", "$1+"],
    ["^(?:<|under|less than|below|moins d[e'’]|menos de|menor(?:es)? de|(?:bis )?unter|_lt) ?#$", "<$1"],
    ["^\\[# ?[,;] ?# ?[)[]$", "[$1,$2)"],
    ["^# ?(?:[-–]|to|bis|a) ?(?:<|under|less than|unter|moins de|menos de) ?#$", "[$1,$2)"],
    ["^#$", "$1"],
  ] as const
).map(([form, label]) => [new RegExp(form.replaceAll("#", NUMBER)), label]);
const OR_YOUNGER =
  /^(?:(?:<=|≤) ?(\d+)|(\d+) (?:(?:and|or) (?:under|younger|less)|(?:et|ou) moins|[yo] menos|und junger))$/;

/** An age, a period or a duration as 20, 20-24, [20,25), 85+ or <1. Text that is none of these is left as it is. */
export function clockLabel(text: string): string {
  if (text.length > 40) return text;
  const bare = folded(withoutNoteMarks(text))
    .replace(/^'|^(?:ages|aged?|year|alter|edad)[ _:]*|^(?:de|from|von) (?=\d)|^y(?=\d|_lt|_ge)/, "")
    .replace(/(?<![a-z])(?:one|un|einem)(?= (?:year|an|jahr))/, "1")
    .replace(/[ -]?(?<![a-z])(?:years?(?:[ -]olds?| of age)?|yrs?\.?|y$|ans?(?![a-z])|anos?|jahr(?:ige|en?)?)/g, "")
    .trim();
  const last = OR_YOUNGER.exec(bare);
  if (last) return `<${Number(last[1] ?? last[2]) + 1}`;
  const form = FORMS.find(([pattern]) => pattern.test(bare));
  return form ? bare.replace(form[0], form[1]) : text;
}

export function isClockLabel(text: string): boolean {
  return /^(<?[\d.]+|[\d.]+(\+|-[\d.]+)|\[[\d.]+,[\d.]+\))$/.test(clockLabel(text)) && /\d/.test(text);
}

/** Whether a label is a calendar year or a run of them, such as 2020, 2020-2025, 2010-14 or 2022/24. */
export function isYearLabel(text: string): boolean {
  return /^(1[6-9]|2[0-3])\d\d(\+|[-/]\d\d(\d\d)?)?$/.test(clockLabel(withoutNoteMarks(text)));
}

/** The one of `values` that `text` is, exactly or else but for its case. */
export function matchName(text: string, values: readonly string[]): string | undefined {
  if (values.includes(text)) return text;
  const plain = (name: string): string => name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ");
  const alike = values.filter((value) => plain(value) === plain(text));
  return alike.length === 1 ? alike[0] : undefined;
}

/**
 * The declared state that a cell means. Spreadsheets and pandas rewrite the code 01 as 1 or 1.0, so a number also
 * matches the one state that has its value.
 */
export function matchState(text: string, states: readonly string[]): string | undefined {
  const named = matchName(text, states) ?? matchName(`'${text}`, states);
  if (named !== undefined) return named;
  const isCode = (code: string): boolean => /^\d/.test(code) && Number.isFinite(Number(code));
  const equal = isCode(text) ? states.filter((state) => isCode(state) && Number(state) === Number(text)) : [];
  return equal.length === 1 ? equal[0] : equal.find((state) => state === text.replace(/\.0$/, ""));
}
