import { FEMALE, MALE } from "../../../engine/dimensions.js";
import { NOBODY } from "../../../engine/people.js";
import type { ResultTable, Value } from "../../../tables/results.js";
import type { Inputs } from "../inputs.js";
import { Group } from "./group.js";
import type { Pedigree } from "./pedigree.js";
import { KINDS, Relatives } from "./relatives.js";

const COLUMNS = ["year", "sex", "age", "kin", "mean", "se", "people", "observed", "biased", "reason"];
const SEXES = ["female", "male"];
const CENSUS_INTERVAL = 10;
/** Unless it is in full, a census counts the kin of about this many people. The last is charted, so it has more. */
const SAMPLE = { earlier: 4000, last: 15_000 };
const AGE_GROUP = 5;
/** The last group is open. */
const AGE_GROUPS = 21;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
/** Dates of birth are as good as uniform within so short a part of a year. */
const INSTANTS_A_YEAR = 2 ** 16;

/** The start is left out, since nobody's kin have been observed by then. */
function censusYears({ start, end }: Inputs): number[] {
  const years: number[] = [];
  const first = (Math.floor(start / CENSUS_INTERVAL) + 1) * CENSUS_INTERVAL;
  for (let year = first; year < end; year += CENSUS_INTERVAL) years.push(year);
  return [...years, end];
}

/** A number from 0 to 1 for each person. The two ways to run number children differently, so theirs is from the date. */
function lotsOf({ count, entrants, born }: Pedigree): Float32Array {
  const lots = new Float32Array(count);
  for (let person = 0; person < count; person++) {
    const number = person < entrants ? person * GOLDEN_RATIO : born[person] * INSTANTS_A_YEAR;
    lots[person] = number - Math.floor(number);
  }
  return lots;
}

/** Gives the share of the births between two times that have no known father, to the whole year. */
function fatherlessShares(pedigree: Pedigree, { start, end }: Inputs): (from: number, to: number) => number {
  const first = Math.floor(start);
  const births = new Int32Array(Math.ceil(end) - first + 2);
  const fatherless = new Int32Array(births.length);
  for (let child = pedigree.entrants; child < pedigree.count; child++) {
    const after = Math.floor(pedigree.born[child]) - first + 1;
    births[after]++;
    if (pedigree.parents[MALE][child] === NOBODY) fatherless[after]++;
  }
  for (let year = 1; year < births.length; year++) {
    births[year] += births[year - 1];
    fatherless[year] += fatherless[year - 1];
  }
  return (from, to) => {
    const [low, high] = [Math.max(0, Math.floor(from) - first), Math.ceil(to) - first];
    return (fatherless[high] - fatherless[low]) / Math.max(1, births[high] - births[low]);
  };
}

function countPresent(pedigree: Pedigree, time: number): number {
  let present = 0;
  for (let person = 0; person < pedigree.count; person++) if (pedigree.isPresent(person, time)) present++;
  return present;
}

/** Takes one census after another, of the people whose lot is within a share. */
class Census {
  private readonly lots: Float32Array;
  /** The people of a maternal line form a chain from its first woman. */
  private readonly lastInLine: Int32Array;
  private readonly earlierInLine: Int32Array;

  constructor(private readonly pedigree: Pedigree) {
    this.lots = lotsOf(pedigree);
    this.lastInLine = new Int32Array(pedigree.entrants);
    this.earlierInLine = new Int32Array(pedigree.count);
  }

  /** By sex and then age group, with a hole where there is nobody. */
  take(time: number, share: number): (Group | undefined)[] {
    const { pedigree, lastInLine, earlierInLine } = this;
    this.choose(time, share);
    const relatives = new Relatives(pedigree, time);
    const groups = new Array<Group | undefined>(SEXES.length * AGE_GROUPS).fill(undefined);
    for (let line = 0; line < lastInLine.length; line++) {
      for (let ego = lastInLine[line]; ego !== NOBODY; ego = earlierInLine[ego]) {
        const age = Math.min(AGE_GROUPS - 1, Math.floor((time - pedigree.born[ego]) / AGE_GROUP));
        const place = pedigree.sex[ego] * AGE_GROUPS + age;
        relatives.find(ego);
        groups[place] ??= new Group();
        groups[place].add(line, relatives);
      }
    }
    return groups;
  }

  private choose(time: number, share: number): void {
    const { pedigree, lots, lastInLine, earlierInLine } = this;
    lastInLine.fill(NOBODY);
    for (let person = 0; person < pedigree.count; person++) {
      if (lots[person] > share || !pedigree.isPresent(person, time)) continue;
      const line = pedigree.ancestress(person);
      earlierInLine[person] = lastInLine[line];
      lastInLine[line] = person;
    }
  }
}

/** Mean living kin by year, sex and age. */
export function kinshipTable(pedigree: Pedigree, inputs: Inputs, isFull: boolean): ResultTable {
  const knowsFathers = inputs.marriageMarket !== undefined;
  const fatherlessBetween = fatherlessShares(pedigree, inputs);
  const census = new Census(pedigree);
  const rows: Record<string, Value>[] = [];
  for (const year of censusYears(inputs)) {
    const sample = year === inputs.end ? SAMPLE.last : SAMPLE.earlier;
    const share = isFull ? 1 : sample / countPresent(pedigree, year);
    for (const [place, group] of census.take(year, share).entries()) {
      if (group === undefined) continue;
      const [sex, age] = [Math.floor(place / AGE_GROUPS), (place % AGE_GROUPS) * AGE_GROUP];
      const fatherless = fatherlessBetween(year - age - AGE_GROUP, year);
      for (const [kind, { name, needsFathers, descends }] of KINDS.entries()) {
        if (!knowsFathers && (needsFathers || (descends && sex !== FEMALE))) continue;
        const { mean, se, people, observed, biased, reason } = group.summary(kind, fatherless);
        rows.push({ year, sex: SEXES[sex], age, kin: name, mean, se, people, observed, biased, reason });
      }
    }
  }
  return { columns: COLUMNS, rows };
}
