import { FEMALE, MALE } from "../../../engine/dimensions.js";
import { NOBODY } from "../../../engine/people.js";
import type { Community } from "../../../processes/community.js";
import type { ResultTable, Value } from "../../../tables/results.js";
import type { Inputs } from "../inputs.js";
import { Group, type GroupData } from "./group.js";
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

/** The kin counted in one community, as plain data. */
export interface KinCounts {
  readonly births: Int32Array;
  readonly fatherless: Int32Array;
  /** For each census, as `Census.take` gives them. */
  readonly censuses: readonly (readonly (GroupData | undefined)[])[];
}

const byYear = ({ start, end }: Inputs): Int32Array => new Int32Array(Math.ceil(end) - Math.floor(start) + 2);

/** The start is left out, since nobody's kin have been observed by then. */
function censusYears({ start, end }: Inputs): number[] {
  const years: number[] = [];
  const first = (Math.floor(start / CENSUS_INTERVAL) + 1) * CENSUS_INTERVAL;
  for (let year = first; year < end; year += CENSUS_INTERVAL) years.push(year);
  return [...years, end];
}

/** A number from 0 to 1 for each person. The two ways to run number children differently, so theirs is from the date. */
function lotsOf({ count, entrants, born }: Pedigree, community?: Community): Float32Array {
  const lots = new Float32Array(count);
  for (let person = 0; person < count; person++) {
    // By their own numbers, all communities would choose the same few slices of the population's table.
    const inRun = community === undefined ? person : community.numberOf(person + 1) - 1;
    const number = person < entrants ? inRun * GOLDEN_RATIO : born[person] * INSTANTS_A_YEAR;
    lots[person] = number - Math.floor(number);
  }
  return lots;
}

/** The births so far at the start of each year, and those of them that have no known father. */
function countBirths(pedigree: Pedigree, inputs: Inputs): Pick<KinCounts, "births" | "fatherless"> {
  const first = Math.floor(inputs.start);
  const [births, fatherless] = [byYear(inputs), byYear(inputs)];
  for (let child = pedigree.entrants; child < pedigree.count; child++) {
    const after = Math.floor(pedigree.born[child]) - first + 1;
    births[after]++;
    if (pedigree.parents[MALE][child] === NOBODY) fatherless[after]++;
  }
  for (let year = 1; year < births.length; year++) {
    births[year] += births[year - 1];
    fatherless[year] += fatherless[year - 1];
  }
  return { births, fatherless };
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

  constructor(
    private readonly pedigree: Pedigree,
    community?: Community,
  ) {
    this.lots = lotsOf(pedigree, community);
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

/** Counts the kin of a community's people, or of its share of the run's sample. */
export function countKin(pedigree: Pedigree, inputs: Inputs, isFull: boolean, community?: Community): KinCounts {
  const census = new Census(pedigree, community);
  const censuses = censusYears(inputs).map((year) => {
    const sample = (year === inputs.end ? SAMPLE.last : SAMPLE.earlier) / (community?.count ?? 1);
    return census.take(year, isFull ? 1 : sample / countPresent(pedigree, year)).map((group) => group?.data());
  });
  return { ...countBirths(pedigree, inputs), censuses };
}

/** The kin counted in all of a run's communities. Nobody has kin in another, so their sums simply add. */
export class KinTotals {
  private readonly births: Int32Array;
  private readonly fatherless: Int32Array;
  /** As the `censuses` of `KinCounts`. */
  private readonly censuses: (Group | undefined)[][];

  constructor(private readonly inputs: Inputs) {
    this.births = byYear(inputs);
    this.fatherless = byYear(inputs);
    this.censuses = censusYears(inputs).map(() => []);
  }

  add({ births, fatherless, censuses }: KinCounts): void {
    for (let year = 0; year < this.births.length; year++) {
      this.births[year] += births[year];
      this.fatherless[year] += fatherless[year];
    }
    for (const [census, groups] of this.censuses.entries()) {
      for (const [place, data] of censuses[census].entries()) {
        if (data === undefined) continue;
        groups[place] ??= new Group();
        groups[place].absorb(data);
      }
    }
  }

  /** Mean living kin by year, sex and age. */
  table(): ResultTable {
    const knowsFathers = this.inputs.marriageMarket !== undefined;
    const rows: Record<string, Value>[] = [];
    for (const [census, year] of censusYears(this.inputs).entries()) {
      for (const [place, group] of this.censuses[census].entries()) {
        if (group === undefined) continue;
        const [sex, age] = [Math.floor(place / AGE_GROUPS), (place % AGE_GROUPS) * AGE_GROUP];
        const fatherless = this.fatherlessBetween(year - age - AGE_GROUP, year);
        for (const [kind, { name, needsFathers, descends }] of KINDS.entries()) {
          if (!knowsFathers && (needsFathers || (descends && sex !== FEMALE))) continue;
          const { mean, se, people, observed, biased, reason } = group.summary(kind, fatherless);
          rows.push({ year, sex: SEXES[sex], age, kin: name, mean, se, people, observed, biased, reason });
        }
      }
    }
    return { columns: COLUMNS, rows };
  }

  /** The share of the births between two times that have no known father, to the whole year. */
  private fatherlessBetween(from: number, to: number): number {
    const { births, fatherless } = this;
    const first = Math.floor(this.inputs.start);
    const [low, high] = [Math.max(0, Math.floor(from) - first), Math.ceil(to) - first];
    return (fatherless[high] - fatherless[low]) / Math.max(1, births[high] - births[low]);
  }
}
