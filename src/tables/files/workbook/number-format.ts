// A number format has up to four sections, parted by semicolons (ECMA-376, part 1, 18.8.30 and 18.8.31). Only what
// changes a number's meaning is taken from it: rounding, colours and separators are not.

/** What one section of a format makes of a number. */
export interface Display {
  /** A time has no day in it, and an elapsed time counts hours past 24. */
  readonly kind: "number" | "date" | "time" | "elapsed";
  /** The places that the decimal point moves to the right. */
  readonly shift: number;
  /** What follows the number once its point has moved, such as "%" or " thousand". */
  readonly unit: string;
  /** The digits of a code that is padded with zeros, or else 0. */
  readonly padding: number;
}

/** The display for a stored number. */
export type NumberFormat = (value: number) => Display;

const PLAIN: Display = { kind: "number", shift: 0, unit: "", padding: 0 };
export const GENERAL: NumberFormat = () => PLAIN;

/** Quoted text, an escaped character, a space or a fill as wide as a character, brackets, or any one character. */
const TOKEN = /"[^"]*"?|[\\_*].|\[[^\]]*\]?|./gs;
const SCALES = ["", " thousand", " million", " billion", " trillion"];
const COMPARISONS: Readonly<Record<string, (value: number, bound: number) => boolean>> = {
  "<": (value, bound) => value < bound,
  "<=": (value, bound) => value <= bound,
  ">": (value, bound) => value > bound,
  ">=": (value, bound) => value >= bound,
  "=": (value, bound) => value === bound,
  "<>": (value, bound) => value !== bound,
};

interface Section {
  /** Missing if the section shows only words or a dash. */
  readonly display?: Display;
  readonly applies?: (value: number) => boolean;
}

function displayOf(tokens: readonly string[]): Display | undefined {
  const code = tokens.filter((token) => token.length === 1).join("");
  const bare = code
    .toLowerCase()
    .replaceAll("general", "#")
    .replace(/(?<=s)[.,]0+/, "");
  if (!/[0#?]/.test(bare)) {
    if (tokens.some((token) => /^\[(h+|m+|s+)\]$/i.test(token))) return { ...PLAIN, kind: "elapsed" };
    const isTime = /[hs]/.test(bare);
    if (/[yd]|mmm/.test(bare) || (!isTime && /[me]/.test(bare))) return { ...PLAIN, kind: "date" };
    return isTime ? { ...PLAIN, kind: "time" } : undefined;
  }
  const percents = bare.split("%").length - 1;
  // A comma that no digit follows divides by a thousand.
  const commas = [...bare.matchAll(/(?<=[0#?.]),+(?![,0#?])/g)].join("").length;
  const thousands = Math.min(commas, SCALES.length - 1);
  const literal = tokens.filter((token) => !/^([_*%]|\[(?!\$))/.test(token)).join("");
  const sign = percents > 0 ? "%".repeat(percents) : (/[%‰‱]/.exec(literal.normalize("NFKC"))?.[0] ?? "");
  const isCode = /^00+$/.test(tokens.filter((token) => !/^[_[ ]|^\\ /.test(token)).join(""));
  const padding = isCode ? bare.trim().length : 0;
  return { kind: "number", shift: 2 * percents - 3 * thousands, unit: SCALES[thousands] + sign, padding };
}

function sectionOf(tokens: readonly string[]): Section {
  const [, sign, bound] = tokens.map((token) => /^\[(<>|[<>]=?|=)([^\]]+)\]$/.exec(token)).find(Boolean) ?? [];
  const applies = sign === undefined ? undefined : (value: number) => COMPARISONS[sign](value, Number(bound));
  return { display: displayOf(tokens), applies };
}

export function parseFormat(code: string): NumberFormat {
  const parts: string[][] = [[]];
  for (const token of code.match(TOKEN) ?? []) {
    if (token === ";") parts.push([]);
    else parts.at(-1)?.push(token);
  }
  // The last section is for text if it is the fourth, or has an @.
  const sections = parts.slice(0, 3).flatMap((tokens) => (tokens.includes("@") ? [] : [sectionOf(tokens)]));
  const usual = sections.find(({ display }) => display)?.display ?? PLAIN;
  const bySign = [(value: number) => value > 0 || (value === 0 && sections.length < 3), (value: number) => value < 0];
  return (value) => {
    const isFor = ({ applies }: Section, at: number): boolean =>
      applies ? applies(value) : at === sections.length - 1 || bySign[at](value);
    return sections.find(isFor)?.display ?? usual;
  };
}

/** The formats that a workbook names by number alone, as far as they change a meaning. Some are East Asian or Thai. */
const BUILT_IN: readonly (readonly [code: string, ids: readonly number[]])[] = [
  ["0%", [9, 10, 67, 68]],
  ["yyyy-mm-dd", [14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58]],
  ["yyyy-mm-dd", [71, 72, 73, 74, 77, 81]],
  ["h:mm:ss", [18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80]],
  ["[h]:mm:ss", [46, 79]],
];

export function builtInFormat(id: number): NumberFormat {
  const [code] = BUILT_IN.find(([, ids]) => ids.includes(id)) ?? [];
  return code === undefined ? GENERAL : parseFormat(code);
}
