import { abroadWage, attachment, legalisationChance, marriageChance, personalCost, wageFactor } from "../equations.js";
import type { HiddenType, Person } from "../household.js";
import type { Corridor } from "../inputs.js";
import { MovingCosts } from "./logit-choice.js";
import type { Routes } from "./routes.js";

type OfYear = (year: number) => number;

/** One person of one type, with the paper's equations bound to them. */
export class Chooser {
  readonly home: number;
  readonly withSpouse: number;
  readonly legalisation: OfYear;
  readonly marriage: (year: number, abroad: boolean) => number;
  /** Utility at a place is `base` + `perWage` × the country's wage. */
  private readonly base: Float64Array;
  private readonly perWage: Float64Array;
  private readonly abroadWages: readonly OfYear[];
  private readonly costs: readonly OfYear[];
  private wageYear = Number.NaN;
  private wage = 0;

  constructor(
    corridor: Corridor,
    private readonly routes: Routes,
    private readonly originWage: (person: Person, year: number) => number,
    private readonly person: Person,
    type: HiddenType,
  ) {
    const { parameters, places } = corridor;
    const isMan = person.sex === "male";
    const weight = isMan || type.womanWorks ? parameters.wage_weight : 0;
    this.home = person.home;
    this.withSpouse = isMan ? parameters.with_spouse_men : parameters.with_spouse_women;
    this.legalisation = legalisationChance(corridor, person);
    this.marriage = marriageChance(corridor, person);
    this.perWage = new Float64Array(places.length).map((_, place) => weight * wageFactor(corridor, person, place));
    this.base = this.perWage.map((perWage, at) => perWage * places[at].wageEffect + attachment(corridor, person, at));
    this.abroadWages = [false, true].map((legal) => abroadWage(corridor, person, type.match[person.sex], legal));
    this.costs = (["internal", "entry", "return"] as const).map((move) => personalCost(corridor, person, move));
  }

  /** Lessem (2017), Eq. 28, for every place, with what being with a spouse adds in each country. */
  utilities(year: number, legal: number, inOrigin: number, whenAbroad: number, values: Float64Array): void {
    const { base, perWage } = this;
    const { origins, places } = this.routes;
    if (year !== this.wageYear) this.wage = this.originWage(this.person, year);
    this.wageYear = year;
    const { wage } = this;
    const abroad = this.abroadWages[legal](year);
    for (let place = 0; place < origins; place++) values[place] = base[place] + perWage[place] * wage + inOrigin;
    for (let place = origins; place < places; place++)
      values[place] = base[place] + perWage[place] * abroad + whenAbroad;
  }

  movingCosts(year: number, legal: number): MovingCosts {
    const { costs } = this;
    return new MovingCosts(costs[0](year), costs[1](year), costs[2](year), this.routes.entry(year, legal === 1));
  }
}
