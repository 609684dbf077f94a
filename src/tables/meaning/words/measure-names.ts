// Our names for the columns that hold numbers. What the numbers are is decided later, from all the evidence.
import { holdsCounts, holdsRates, type TableKind } from "../../request.js";
import { hintsIn, withoutUnits } from "./hints.js";
import { folded } from "./labels.js";

/** The columns that a table's rates can come from, the most direct first. */
export const RATE_SOURCES = ["rate", "qx", "probability", "px", "lx"];
export const COUNT_COLUMNS = ["count", "population"];
export const VALUE_COLUMNS = [...RATE_SOURCES, ...COUNT_COLUMNS];

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** These name a column of values, and say nothing of them. */
const ANY_VALUE = /^(obs )?(values?|valeurs?|valor(es)?|werte?|observation value|obsvalue|data value|numeric)$/;
const PERSON_TIME = /^person.?(years|months|weeks|days)( at risk)?$/i;
const FILLER = words(`of the a in by and for at to de d du des la le l en par del por y der die und nach im
  age specific specifique especifica especificas altersspezifische edad group interval crude central brut bruta rohe
  annual annuel anual estimate estimates estimated period x n within one year next between ages exact`);
const RATE_WORDS = words("rate rates hazard hazards intensity hazardrate transitionrate taux tasa tasas raten ziffer");
const PROBABILITY_WORDS = words(`probability probabilities prob probabilite probabilites probabilidad probabilidades
  wahrscheinlichkeit ubergangswahrscheinlichkeit quotient quotients`);
const TRANSITION = words("transition transitions transicion");

interface Subject {
  /** Headings that mean the rate, without their spaces. */
  readonly rates: ReadonlySet<string>;
  /** Words for the event. */
  readonly topic: ReadonlySet<string>;
}

const DEATH: Subject = {
  rates: words(`mx nmx 1mx 5mx mxn deathrate deathrates mortality mortalityrate centraldeathrate asdr asmr sterberate
    sterberaten sterbeziffer sterbeziffern mortalite mortalidad sterblichkeit`),
  topic: words(`death deaths dying mortality deces mortalite muerte defunciones mortalidad gestorbene sterbefalle mx qx
    nmx nqx m q`),
};
const BIRTH: Subject = {
  rates: words(`asfr fx nfx fertility fertilityrate fertilityrates birthrate agespecificfertilityrate geburtenziffer
    geburtenziffern geburtenrate fecondite fecundidad`),
  topic: words(`birth births live fertility asfr fecondite naissances fecundidad nacimientos geburten lebendgeborene
    geburtenziffer geburtenziffern giving`),
};
const EMIGRATION: Subject = {
  rates: words("emigrationrate"),
  topic: words("emigration emigrants emigracion emigrating return returns fortzuge"),
};
const SUBJECTS: Partial<Record<TableKind, readonly Subject[]>> = {
  death: [DEATH],
  birth: [BIRTH],
  emigration: [EMIGRATION],
  unknown: [DEATH, BIRTH, EMIGRATION],
};

/** The columns of a life table, by symbol and then by their usual titles. All but lx, px and ex follow from the rates. */
const LIFE_TABLE: readonly (readonly [RegExp, string])[] = [
  [/^[n5]?_?[qQ] ?\(?[xX](, ?n)?\)?$|^NQX$|\(n?qx\)|\bq\(x(,n)?\)/, "qx"],
  [/^n?_?p ?\(?x\)?$|\(n?px\)|\bp\(x(,n)?\)/, "px"],
  [/^l ?\(?x\)?$|\(lx\)|\bl\(x\)/, "lx"],
  [/^e ?\(?x\)?$|\(ex\)|\be\(x\)/, "ex"],
  [/^n?_?[aLdT] ?\(?x(, ?n)?\)?$|\(n?[aLdT]x\)|\b[aLdT]\(x(,n)?\)|^([ACDNRS]|12a) ?\(x\)$|^[CNRSs]x$/, "derived"],
];
const LIFE_TABLE_TITLES: readonly (readonly [RegExp, string])[] = [
  [/^(margin of error|standard error)/, "derived"],
  [/life expectancy|expectation of life|esperance de vie|lebenserwartung|esperanza de vida/, "ex"],
  [/^(probabilit\S+ (of|de) (surviv|survie|superviv)|survival probab|uberlebenswahrscheinlichkeit)/, "px"],
  [/^(number (of )?(surviving|survivors|lives|living)|survivors|survivants|survie a|uberlebende|supervivientes)/, "lx"],
  [/^number dying|years lived|durchlebte|zu durchlebende|stationary population|anos vividos/, "derived"],
  [/^(sterbewahrscheinlichkeit|riesgo de muerte)/, "probability"],
];

function lifeTableName(heading: string): string | undefined {
  const text = folded(heading.replace(/-\s*\n\s*|(?<=\p{Ll})-(?=\p{Ll}+keit|lebende)/gu, ""));
  // Such a heading is one of several, and has first to be taken apart.
  if (/\b(19|20)\d\d\b|\b(fe)?males?\b|\b(wo)?men\b/.test(text)) return undefined;
  if (LIFE_TABLE_TITLES[0][0].test(text)) return "derived";
  const bySymbol = LIFE_TABLE.find(([pattern]) => pattern.test(heading));
  return (bySymbol ?? LIFE_TABLE_TITLES.find(([pattern]) => pattern.test(text)))?.[1];
}

function rateName(heading: string, parts: readonly string[], kind: TableKind): string | undefined {
  const subjects = SUBJECTS[kind] ?? [];
  const joined = parts.join("");
  if (/^[n5]?qxn?$/.test(joined)) return "qx";
  if (joined === "1qx") return "probability";
  if (subjects.some(({ rates }) => rates.has(joined))) return "rate";
  const isTopic = (part: string): boolean => subjects.some(({ topic }) => topic.has(part));
  const others = parts.filter((part) => !FILLER.has(part) && !TRANSITION.has(part) && !/^\d$/.test(part));
  const strange = others.filter((part) => !isTopic(part) && !RATE_WORDS.has(part) && !PROBABILITY_WORDS.has(part));
  const hints = hintsIn(heading);
  // A dimension's events go by any name, as in "Divorce rate".
  const isNamed = kind === "dimension" && strange.length === 1 && !hints.some(({ value }) => value === "other");
  if (strange.length > 0 && !isNamed) return undefined;
  if (others.some((part) => PROBABILITY_WORDS.has(part))) return "probability";
  if (others.some((part) => RATE_WORDS.has(part))) return "rate";
  const isPer = hints.some(({ facet, value, isLoose }) => facet === "per" && value !== undefined && !isLoose);
  return isPer ? "rate" : undefined;
}

const PEOPLE = words(`count counts n number persons people freq frequency effectif effectifs nombre personnes anzahl
  personen einwohner bevolkerung bevolkerungsstand bevoelkerung bevoelkerungsstand bevstd poblacion personas habitantes numero population pop
  popestimate erp`);
const PEOPLE_FILLER = words("resident residente residents mid midyear variant medium size");
const COUNTED: Partial<Record<TableKind, ReadonlySet<string>>> = {
  immigration: words("immigrants immigration migrants arrivals inmigrantes zuzuge"),
  netMigration: words("net netmigration netmigrants migration migrants mig"),
  totals: words("total totals births livebirths live deaths emigrants events"),
};

function countName(parts: readonly string[], kind: TableKind): string | undefined {
  if (/^(population|pop)$/.test(parts.join(""))) return "population";
  const isCount = (part: string): boolean => PEOPLE.has(part) || (COUNTED[kind]?.has(part) ?? false);
  const isCounted = parts.some(isCount);
  return isCounted && parts.every((part) => isCount(part) || FILLER.has(part) || PEOPLE_FILLER.has(part))
    ? "count"
    : undefined;
}

const partsOf = (heading: string): string[] => withoutUnits(heading).match(/[\p{L}\d]+/gu) ?? [];

/** Whether a heading says only that its column holds the values, and perhaps their unit. */
export function isAnyValue(heading: string): boolean {
  const parts = partsOf(heading);
  return ANY_VALUE.test(parts.join(" ")) || (parts.length === 0 && hintsIn(heading).length > 0);
}

/** One of VALUE_COLUMNS, `ex`, or `derived` for a life table's column that follows from the others. */
export function measureName(heading: string, kind: TableKind): string | undefined {
  if (PERSON_TIME.test(heading)) return undefined;
  if (isAnyValue(heading)) return holdsCounts(kind) ? "count" : "rate";
  const parts = partsOf(heading);
  if (holdsCounts(kind)) return countName(parts, kind);
  const ofLifeTable = kind === "death" || kind === "unknown" ? lifeTableName(heading) : undefined;
  return ofLifeTable ?? rateName(heading, parts, kind) ?? (holdsRates(kind) ? undefined : countName(parts, kind));
}

const EVENTS = words(`deaths death dx deces gestorbene sterbefalle defunciones births naissances lebendgeborene geburten
  nacimientos events occurrences transitions moves emigrants cases`);
const EXPOSURE = words(`exposure exposures exposed ex population pop risk women femmes frauen mujeres py pyears
  personyears person exposition bevolkerung einwohner poblacion`);
const COUNT_FILLER = words(
  "number no count total live registered mid midyear average mean female years months weeks days nombre anzahl numero",
);

/** Whether a heading is that of a count of events, or of the people or years at risk of them. */
export function ratioPart(heading: string): "events" | "exposure" | undefined {
  // A life table's dx and ex are not the Dx and Ex of registered deaths and exposure.
  if (/^[de]\(?x\)?$/.test(heading)) return undefined;
  if (PERSON_TIME.test(heading)) return "exposure";
  if (hintsIn(heading).some(({ facet, isLoose }) => facet === "per" && !isLoose)) return undefined;
  const parts = partsOf(heading).filter((part) => !FILLER.has(part) && !COUNT_FILLER.has(part));
  if (parts.length === 0) return undefined;
  if (parts.every((part) => EVENTS.has(part))) return "events";
  return parts.every((part) => EXPOSURE.has(part)) ? "exposure" : undefined;
}
