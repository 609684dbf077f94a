import { groupBy } from "../../../engine/collections.js";
import { keyOfSeed } from "../../../engine/random.js";
import { expectedWage, legalisationChance, marriageChance } from "../equations.js";
import type { HiddenType, Person, State } from "../household.js";
import { type Corridor, isAbroad, NO_CHANGE } from "../inputs.js";
import { needsCrossing, type Solution } from "../solver/solution.js";
import { Solver } from "../solver/solver.js";
import type { Draws } from "./draws.js";
import type { Life, LifeYear, Respondent } from "./life.js";
import { type Recruit, recruit, type Sample } from "./sample.js";

/** People held at once. Those of a block who are alike share one solution. */
const BLOCK = 50_000;
/** A person's traits, draws and history, as objects on the heap. Measured on `mexico-choice`. */
const BYTES_A_RESPONDENT = 2100;

/** Roughly, the bytes of the people who are held at once. */
export const bytesOfBlock = ({ size }: Sample): number => Math.min(BLOCK, size) * BYTES_A_RESPONDENT;

/** One member of a household, part of the way through their history. */
class Member {
  readonly years: LifeYear[];
  isLegal = false;
  private readonly legalisation: (year: number) => number;

  constructor(
    private readonly corridor: Corridor,
    private readonly person: Person,
    private readonly type: HiddenType,
    private readonly draws: Draws,
  ) {
    this.years = [{ place: person.home, isAbroad: false, isLegal: false, isMarried: false }];
    this.legalisation = legalisationChance(corridor, person);
  }

  get latest(): LifeYear {
    return this.years[this.years.length - 1];
  }

  get life(): Life {
    const { sex, born, education, home, familyAbroad } = this.person;
    const { firstAge } = this.corridor;
    const traits = { isMale: sex === "male", education, home, hasFamilyAbroad: familyAbroad };
    return { ...traits, firstAge, firstYear: born + firstAge, years: this.years };
  }

  learnStatus(year: number): void {
    this.isLegal ||= this.draws.uniform("legalisation", year - this.person.born) < this.legalisation(year - 1);
  }

  /** The country is drawn first, then the place, then the crossing, so that a change in one leaves the others be. */
  choose(solver: Solver, solution: Solution, year: number, spouse: Member | undefined): void {
    const { corridor, person, draws, isLegal } = this;
    const age = year - person.born;
    const state: State = {
      place: this.latest.place,
      legal: isLegal,
      spouse: spouse && { abroad: spouse.latest.isAbroad, legal: spouse.isLegal },
    };
    const chances = solution.chances(person.sex, year, state);
    let abroad = 0;
    for (let to = corridor.origins; to < corridor.places.length; to++) abroad += chances[to];
    const place =
      draws.uniform("country", age) < abroad
        ? draws.pick("place", age, chances, corridor.origins, corridor.places.length)
        : draws.pick("place", age, chances, 0, corridor.origins);
    const crossing = needsCrossing(corridor, state, place)
      ? draws.pick("crossing", age, solver.crossingChances(year, state.place, place))
      : undefined;
    const now = { place, isAbroad: isAbroad(corridor, place), crossing, isLegal, isMarried: spouse !== undefined };
    const works = person.sex === "male" || this.type.womanWorks;
    this.years.push(now.isAbroad && works ? { ...now, ...this.earn(place, year) } : now);
  }

  private earn(place: number, year: number): Pick<LifeYear, "wage" | "legalWageRatio"> {
    const { corridor, person, isLegal } = this;
    const match = this.type.match[person.sex];
    const mean = (legal: boolean): number => expectedWage(corridor, person, { place, year, legal, match });
    const own = mean(isLegal);
    const sd = corridor.parameters[isLegal ? "legal_wage_sd" : "unauthorised_wage_sd"];
    return {
      wage: own + sd * this.draws.normal("wage", year - person.born),
      legalWageRatio: isLegal || own <= 0 ? undefined : mean(true) / own,
    };
  }
}

/** Both of a future couple live from the first age, as single people until the wedding (Lessem 2017, footnote 45). */
function live(corridor: Corridor, solver: Solver, forWives: Solver, solution: Solution, drawn: Recruit): Respondent {
  const { person, household, type, draws, lastYear, hasFullHistory } = drawn;
  const isMale = person.sex === "male";
  const other = household[isMale ? "female" : "male"];
  const self = new Member(corridor, person, type, draws);
  const partner = other && new Member(corridor, other, type, draws.ofSpouse());
  const [first, second] = isMale ? [self, partner] : [partner, self];
  const marriage = marriageChance(corridor, person);
  let isMarried = false;
  for (let year = person.born + corridor.firstAge + 1; year <= lastYear; year++) {
    if (partner && !isMarried) {
      isMarried = draws.uniform("marriage", year - person.born) < marriage(year - 1, self.latest.isAbroad);
    }
    first?.learnStatus(year);
    second?.learnStatus(year);
    first?.choose(solver, solution, year, isMarried ? second : undefined);
    second?.choose(partner ? forWives : solver, solution, year, isMarried ? first : undefined);
  }
  return { ...self.life, hasFullHistory, spouse: isMarried ? partner?.life : undefined };
}

/** The sample's lives, in order. Between them it yields the share of the work done, so that a caller can pause. */
export function* sampleInSteps(
  corridor: Corridor,
  sample: Sample,
  seed: number | string,
): Generator<Respondent | number> {
  const key = keyOfSeed(seed);
  const solver = new Solver(corridor);
  // A wife who is held to her usual choices also crosses where she usually would.
  const forWives = corridor.whatIf.wives === "held" ? new Solver({ ...corridor, whatIf: NO_CHANGE }) : solver;
  let done = 0;
  for (let first = 0; first < sample.size; first += BLOCK) {
    const length = Math.min(BLOCK, sample.size - first);
    const recruits = Array.from({ length }, (_, at) => recruit(corridor, sample, key, first + at));
    const alike = groupBy(recruits.keys(), (at) => JSON.stringify([recruits[at].household, recruits[at].type]));
    const lives = new Array<Respondent>(length);
    for (const positions of alike.values()) {
      const { household, type } = recruits[positions[0]];
      const solution = solver.solve(household, type);
      for (const at of positions) lives[at] = live(corridor, solver, forWives, solution, recruits[at]);
      done += positions.length;
      yield done / sample.size;
    }
    yield* lives;
  }
}

export function* simulateSample(corridor: Corridor, sample: Sample, seed: number | string): Generator<Respondent> {
  for (const step of sampleInSteps(corridor, sample, seed)) if (typeof step !== "number") yield step;
}
