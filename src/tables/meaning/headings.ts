import { COUNTERS } from "../counters.js";
import { holdsCounts, holdsRates, type Purpose } from "../request.js";
import { folded, matchName } from "./labels.js";

type Synonyms = Readonly<Record<string, string>>;

const EVERYWHERE: Synonyms = {
  sex: "sex gender sexe sexo geschlecht",
  age: "age ages agegroup agegroups agegrp ageclass ageband agerange ageinterval ageyears ageinyears x edad alter",
  year: "year years period calendaryear annee ano jahr",
  duration: "duration dur",
  ...Object.fromEntries(COUNTERS.map((name) => [name, name.toLowerCase()])),
  country: "country",
};
const TRANSITION: Synonyms = {
  from: "from fromstate statefrom origin originstate",
  to: "to tostate stateto destination destinationstate dest",
};
const RATES: Synonyms = {
  ...TRANSITION,
  year: `${EVERYWHERE.year} time`,
  rate: "rate rates hazard hazardrate intensity transitionrate value obsvalue taux tasa",
  qx: "qx nqx",
  probability: "probability prob 1qx",
  occurrences: "occurrences",
  exposure: "exposure",
  low: "low",
  high: "high",
};
const DEATH_RATE = "mx nmx 1mx 5mx deathrate deathrates mortality mortalityrate centraldeathrate asdr asmr";
const BIRTH_RATE = "asfr fx nfx fertility fertilityrate fertilityrates birthrate agespecificfertilityrate";
const COUNTS: Synonyms = {
  year: `${EVERYWHERE.year} time date`,
  count: "count counts n number persons people freq frequency value obsvalue effectif",
  population: "population pop",
};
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
  const rates = (more: string): Synonyms[] => [RATES, { rate: more }, EVERYWHERE];
  if (kind === "death") return [...rates(DEATH_RATE), { probability: "probabilityofdying deathprobability" }];
  if (kind === "birth") return [...rates(BIRTH_RATE), { age: "ageofmother mothersage motherage" }];
  if (holdsRates(kind)) return rates(kind === "emigration" ? "emigrationrate" : "rate");
  if (kind === "immigration") return [COUNTS, EVERYWHERE, { count: "immigrants immigration migrants arrivals" }];
  if (kind === "netMigration") return [COUNTS, EVERYWHERE, { count: "net netmigration netmigrants migration mig" }];
  if (kind === "totals")
    return [COUNTS, EVERYWHERE, { count: "total totals births livebirths deaths emigrants events" }];
  if (holdsCounts(kind)) return [COUNTS, EVERYWHERE];
  const { sex, duration, parity, country } = EVERYWHERE;
  if (kind === "people") return [PERSONS, { sex, duration, parity, country }];
  if (kind === "episodes") return [EPISODES, PERSONS, { sex }];
  return [...rates(`${DEATH_RATE} ${BIRTH_RATE}`), COUNTS];
}

/** A heading without its case, accents, spaces and punctuation. */
export function headingKey(text: string): string {
  return folded(text).replace(/[^\p{L}\p{N}]/gu, "");
}

const PER = /(?:\bper\b|\bpour\b|\bpor\b|_per_?) ?(1(?:[ ,.']?0{2,3})+\b|thousand|cent\b|mille\b)|(‰|%)/;
const UNITS =
  /(?<!per )\b(?:in )?(?:(thousands?|milliers|1[ ,.]?000s|'?000s)|(millions?))\b|\((?:in |x ?|')?1?[ ,.]?000\)/;

/** The number after "per" in a title or a heading. */
export function statedPer(text: string): number | undefined {
  const [, amount, sign] = PER.exec(folded(text)) ?? [];
  if (amount === "cent" || sign === "%") return 100;
  return (amount ?? sign) === undefined ? undefined : Number(amount?.replace(/\D/g, "") || 1000);
}

/** The people that a count of 1 stands for, if a title or a heading says. */
export function statedUnit(text: string): number | undefined {
  const found = UNITS.exec(folded(text));
  return found ? (found[2] ? 1e6 : 1000) : undefined;
}

/** Our name for a heading, if it has one. The scenario's own dimensions come before any synonym. */
export function columnNamer({ kind, dimensions }: Purpose): (heading: string) => string | undefined {
  const names = new Map<string, string>();
  for (const synonyms of synonymsFor(kind).toReversed()) {
    for (const [name, words] of Object.entries(synonyms)) for (const word of words.split(" ")) names.set(word, name);
  }
  const own = dimensions.map(({ name }) => name);
  return (heading) => {
    if (heading.length > 80) return undefined;
    const alike = own.filter((name) => headingKey(name) === headingKey(heading));
    // Only a unit that is then applied may be left out: "Age (months)" is not `age`.
    const bare = folded(heading)
      .replace(new RegExp(`(?:${PER.source})(?: (?:women|people|persons|population|person.years))?`), "")
      .replace(UNITS, "")
      .replace(/\((?:in )?years\)/, "");
    return matchName(heading, own) ?? (alike.length === 1 ? alike[0] : names.get(headingKey(bare)));
  };
}

const namers = (["unknown", "episodes"] as const).map((kind) => columnNamer({ kind, dimensions: [] }));

export function isKnownHeading(text: string): boolean {
  return namers.some((namer) => namer(text) !== undefined);
}
