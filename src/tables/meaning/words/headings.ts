import { COUNTERS } from "../../counters.js";
import { holdsCounts, holdsRates, type Purpose } from "../../request.js";
import { folded, matchName, withoutNoteMarks } from "./labels.js";
import { measureName } from "./measure-names.js";

type Synonyms = Readonly<Record<string, string>>;

const EVERYWHERE: Synonyms = {
  sex: "sex gender sexe sexo geschlecht",
  age: "age ages agegroup agegroups agegrp agegrpstart agestart ageclass ageband agerange ageinterval ageyears ageinyears x edad alter",
  year: "year years period calendaryear annee ano jahr",
  duration: "duration dur",
  ...Object.fromEntries(COUNTERS.map((name) => [name, name.toLowerCase()])),
  country: "country",
};
const TIME = `${EVERYWHERE.year} time timeperiod refdate referenceperiod referencedate periode periodo anio stichtag zeit`;
const TRANSITION: Synonyms = {
  from: "from fromstate statefrom origin originstate fromto origindestination origine origen herkunft von",
  to: "to tostate stateto destination destinationstate dest tofrom destinationorigin destino ziel nach",
};
const RATES: Synonyms = {
  ...TRANSITION,
  year: TIME,
  occurrences: "occurrences",
  exposure: "exposure",
  low: "low",
  high: "high",
};
const COUNTS: Synonyms = { year: `${TIME} date fecha` };
const PERSONS: Synonyms = {
  id: "id personid pid",
  born: "born birth birthdate dateofbirth dob birthday",
  age: "age ageyears ageinyears edad alter",
  year: "year",
};
const EPISODES: Synonyms = {
  ...TRANSITION,
  id: `${PERSONS.id} person`,
  start: "start tstart begin startdate starttime",
  stop: "stop tstop end enddate endtime stopdate",
  weight: "weight weights wt wgt sampleweight surveyweight",
};

function synonymsFor(kind: Purpose["kind"]): Synonyms[] {
  if (kind === "death") return [{ cause: "cause" }, RATES, EVERYWHERE];
  if (holdsRates(kind)) return [RATES, EVERYWHERE];
  if (holdsCounts(kind)) return [COUNTS, EVERYWHERE];
  const { sex, duration, parity, country } = EVERYWHERE;
  if (kind === "people") return [PERSONS, { sex, duration, parity, country }];
  if (kind === "episodes") return [EPISODES, PERSONS, { sex }];
  return [RATES, EVERYWHERE, COUNTS];
}

/** A heading without its case, accents, spaces and punctuation. */
export function headingKey(text: string): string {
  return folded(text).replace(/[^\p{L}\p{N}]/gu, "");
}

const AGE_WORD = /^(ages?|agegroups?|edad(es)?|alter|alters(jahre?|gruppen?|klassen?)|vollendetes)$/;
/** What may stand beside that word. "Months", "at marriage" and "of father" make it another age. */
const AGE_FILLER = new Set(
  `x group groups class band range interval exact completed last birthday at in of the by years year single five ten 1 5 10
  d de en la au groupe groupes classe tranche revolu annees 1er janvier atteint dans l annee reached gpo grupo grupos quinquenal quinquenales simple anos
  jahren von bis unter january 1st`.split(/\s+/),
);
const MOTHER = new Set("mother mothers s maternal mere madre der mutter".split(" "));

/** Whether a heading such as "Ten-Year Age Groups" or "Edad simple" is the person's own age. */
function isAgeHeading(heading: string, kind: Purpose["kind"]): boolean {
  const words = folded(heading).match(/[\p{L}\d]+/gu) ?? [];
  const isFiller = (word: string): boolean =>
    AGE_FILLER.has(word) || /^\d$/.test(word) || ((kind === "birth" || kind === "unknown") && MOTHER.has(word));
  return words.some((word) => AGE_WORD.test(word)) && words.every((word) => AGE_WORD.test(word) || isFiller(word));
}

/** Our name for a heading, if it has one. The scenario's own dimensions and attributes come before any synonym. */
export function columnNamer({ kind, dimensions, attributes = [] }: Purpose): (heading: string) => string | undefined {
  const names = new Map<string, string>();
  for (const synonyms of synonymsFor(kind).toReversed()) {
    for (const [name, words] of Object.entries(synonyms)) for (const word of words.split(" ")) names.set(word, name);
  }
  const own = [...dimensions.map(({ name }) => name), ...attributes];
  const isList = kind === "people" || kind === "episodes";
  const nameOf = (heading: string): string | undefined => {
    const alike = own.filter((name) => headingKey(name) === headingKey(heading));
    const declared = matchName(heading, own) ?? (alike.length === 1 ? alike[0] : undefined);
    // Only a unit that changes nothing may be left out: "Age (months)" is not `age`.
    const plain = names.get(headingKey(folded(heading).replace(/\((?:in )?years\)/, "")));
    if (declared ?? plain) return declared ?? plain;
    if (isList) return undefined;
    // Statistics Canada writes "Age group 3 5" for a heading with two footnotes, and SDMX writes "AGE: Age".
    const bare = withoutNoteMarks(heading)
      .replace(/(?<=\p{Ll}) ?\d( \d)*$/u, "")
      .replace(/^[A-Z_]+: /, "");
    const key = names.get(headingKey(bare));
    if (key === "sex" || key === "year") return key;
    if (/^duration[ _(]+(in )?(months|weeks|days)\)?$/i.test(bare)) return "duration";
    return isAgeHeading(bare, kind) ? "age" : measureName(withoutNoteMarks(heading), kind);
  };
  const known = new Map<string, string | undefined>();
  return (heading) => {
    if (heading.length > 160 || !/\p{L}/u.test(heading)) return undefined;
    if (!known.has(heading)) known.set(heading, nameOf(heading));
    return known.get(heading);
  };
}
