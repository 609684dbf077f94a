import { countryName } from "./places.js";

/** Where Eurostat's codes are not ISO's. FX is France without its overseas departments. */
const OWN_NAMES = new Map(Object.entries({ EL: "Greece", UK: "United Kingdom", FX: "Metropolitan France" }));

const YEARS = "(?:years?|ans?|jahre?n?)";
/** Labels in English, French and German, in lower case and without accents, and the codes that they stand for. */
const CODES: Readonly<Record<string, readonly (readonly [label: RegExp, code: string])[]>> = {
  age: [
    [/^(total|insgesamt)$/, "TOTAL"],
    [/^(unknown|inconnu|unbekannt)$/, "UNK"],
    [/^(open.ended age class|.*\bouverte?|(nach oben )?offene\b.*)$/, "Y_OPEN"],
    [new RegExp(String.raw`^(\d+) ${YEARS}$`), "Y$1"],
    [new RegExp(String.raw`^(?:from |de |von )?(\d+) (?:to|a|bis) (\d+) ${YEARS}$`), "Y$1-$2"],
    [new RegExp(String.raw`^(?:less than|moins de|weniger als|unter) (\d+) ${YEARS}$`), "Y_LT$1"],
    [/^(moins d['’]un an|weniger als ein jahr)$/, "Y_LT1"],
    [
      new RegExp(String.raw`^(\d+) ${YEARS} (?:or over|and over|ou plus|et plus|(?:und|oder) (?:mehr|alter))$`),
      "Y_GE$1",
    ],
  ],
  sex: [
    [/^(females?|femmes|frauen|weiblich)$/, "F"],
    [/^(males?|hommes|manner|mannlich)$/, "M"],
    [/^(total|insgesamt)$/, "T"],
    [/^(unknown|inconnu|unbekannt)$/, "UNK"],
  ],
  unit: [
    [/^(number|nombre|anzahl)$/, "NR"],
    [/^person(s|nes?|en)?$/, "PER"],
  ],
  agedef: [
    [/^.*(completed|revolu|vollendet).*$/, "COMPLET"],
    [/^.*(reached|atteint|erreicht).*$/, "REACH"],
  ],
  indic_de: [
    [/^(.*\(mx\)|age.specific death rates?)$/, "DEATHRATE"],
    [/^(.*\(qx\)|probability of dying between exact ages)$/, "PROBDEATH"],
  ],
};

export function isCode(text: string): boolean {
  return /^[A-Z][A-Z0-9_-]*$/.test(text);
}

let countryCodes: Map<string, string> | undefined;

/** Eurostat's code for a country's English name. */
function countryCode(name: string): string | undefined {
  const letters = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
  countryCodes ??= new Map(
    letters
      .flatMap((first) => letters.map((second) => first + second))
      // A withdrawn code, such as DD, has the name of its successor.
      .filter((code) => new Intl.Locale(`und-${code}`).region === code)
      .concat([...OWN_NAMES.keys()])
      .map((code) => [OWN_NAMES.get(code) ?? countryName(code), code]),
  );
  return name === "" ? undefined : countryCodes.get(name);
}

/** A cell such as "F", "Females" or "F:Females". A label whose code is not known stands in for it. */
export function codeAndLabel(key: string, cell: string): { code: string; label?: string } {
  const [, before, after] = /^([^:]*):\s*(.*)$/.exec(cell) ?? [];
  if (before !== undefined && isCode(before)) return { code: before, label: after };
  if (isCode(cell)) return { code: cell };
  const plain = cell.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "").replace(/\s+/g, " ");
  const form = Object.hasOwn(CODES, key) ? CODES[key].find(([label]) => label.test(plain)) : undefined;
  const code = key === "geo" ? countryCode(cell) : form && plain.replace(...form);
  return code === undefined ? { code: cell } : { code, label: cell };
}

/** The names by which `where` can choose a place. */
export function placeNames(code: string, label = ""): string[] {
  const english = OWN_NAMES.get(code) ?? countryName(code);
  return [...new Set([label || english, code, english])];
}
