/** Lower case, without accents or surplus spaces. */
export function folded(text: string): string {
  return text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "").replace(/\s+/g, " ").trim();
}

const FEMALE = /^(f|w|fem|females?|wom[ae]n|girls?|femmes?|feminin|mujer(es)?|frau(en)?|weiblich)\.?$/;
const MALE = /^(m|males?|m[ae]n|boys?|hommes?|masculin|hombres?|mann(er)?|mannlich)\.?$/;
const TOTAL =
  /^((grand |sub ?)?totals?|sum|both( sexes)?( combined)?|all( ages| sexes| persons)?|persons|ensemble|insgesamt):?$/;

export function isTotal(text: string): boolean {
  return TOTAL.test(text.toLowerCase());
}

export function sexWord(text: string): "female" | "male" | "all" | undefined {
  const word = folded(text);
  if (FEMALE.test(word)) return "female";
  if (MALE.test(word)) return "male";
  return word === "t" || isTotal(word) ? "all" : undefined;
}

/** How R, Stata, spreadsheets and statistical offices write that there is no value. */
export function isMissing(text: string): boolean {
  return text.length <= 4 && /^(|NA|<NA>|#?N\/A|NULL|\.{1,3}|…|:)$/i.test(text);
}

const NUMBER = String.raw`(\d+(?:\.\d+)?)`;
const FORMS: readonly (readonly [RegExp, string])[] = (
  [
    ["^# ?(?:[-‐‑‒–—−_]|to|a|bis) ?#$", "$1-$2"],
    ["^# ?(?:\\+|plus|(?:and|or|&) (?:over|older|more|above|up|later)|(?:et|ou) plus|y mas|und alter)$", "$1+"],
    ["^(?:>=|≥) ?#$", "$1+"],
    ["^\\[# ?[,;] ?(?:\\+?inf|∞) ?[)\\][]$", "$1+"],
    ["^(?:<|under|less than|below|moins d[e'’]|menos de|unter) ?#$", "<$1"],
    ["^\\[# ?[,;] ?# ?[)[]$", "[$1,$2)"],
    ["^# ?(?:-|to|bis) ?(?:<|under|unter) ?#$", "[$1,$2)"],
    ["^#$", "$1"],
  ] as const
).map(([form, label]) => [new RegExp(form.replaceAll("#", NUMBER)), label]);

/** An age, a period or a duration as 20, 20-24, [20,25), 85+ or <1. Text that is none of these is left as it is. */
export function clockLabel(text: string): string {
  if (text.length > 40) return text;
  const bare = folded(text)
    .replace(/^'|^(?:aged?|ages|year)[ _]?/, "")
    .replace(/ ?(?<![a-z])(?:years?(?: old| of age)?|yrs?\.?|y$|ans?(?![a-z])|anos?|jahren?)/g, "")
    .trim();
  const form = FORMS.find(([pattern]) => pattern.test(bare));
  return form ? bare.replace(form[0], form[1]) : text;
}

export function isClockLabel(text: string): boolean {
  return /^(<?[\d.]+|[\d.]+(\+|-[\d.]+)|\[[\d.]+,[\d.]+\))$/.test(clockLabel(text)) && /\d/.test(text);
}

/** The one of `values` that `text` is, exactly or else but for its case. */
export function matchName(text: string, values: readonly string[]): string | undefined {
  if (values.includes(text)) return text;
  const plain = (name: string): string => name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ");
  const alike = values.filter((value) => plain(value) === plain(text));
  return alike.length === 1 ? alike[0] : undefined;
}
