import {
  costBurden,
  costOfMove,
  familyPull,
  majorityOfThree,
  odds,
  openJobs,
  score,
  threeWayTie,
} from "./equations.js";
import { meanIncomes, NEW_YORK, RURAL, URBAN } from "./inputs.js";
import type { People } from "./people.js";
import type { RandomStream } from "./random-stream.js";
import type { Settings } from "./schema.js";

/** Families of this size or more are too rare for their chances to be worth keeping. */
const KIN = 12;

interface Moves {
  /** People by 3 × origin + destination, with those who stay. */
  readonly between: Int32Array;
  readonly costs: number;
}

/** Told of each move across the border. */
type Crossing = (family: number, isDeparture: boolean) => void;

/**
 * Rehm and Naqvi (2013), Algorithm 2. The mode of three draws has known probabilities, so one draw settles it.
 */
export function migrate(
  people: People,
  settings: Settings,
  inTowns: number,
  random: RandomStream,
  crossed: Crossing,
): Moves {
  const { families, firstOf, region, isNewcomer, wealth } = people;
  const { weights, readings } = settings;
  const { compared } = meanIncomes(settings);
  const byMove = (value: (from: number, to: number) => number): Float64Array =>
    Float64Array.from({ length: 9 }, (_, move) => value(Math.floor(move / 3), move % 3));
  const unlimited = readings.unlimitedJobs === "open" ? 1 : 0;
  const urbanJobs = settings.urbanJobs * people.size;
  const jobs = Float64Array.of(unlimited, openJobs(urbanJobs, inTowns), unlimited);
  const gains = byMove((from, to) => compared[to] / compared[from]);
  const prices = byMove((from, to) => costOfMove(settings.cost, from, to));
  const isScored = byMove((from, to) => +(to !== { current: from, rural: RURAL, none: -1 }[readings.base]));
  const isRatio = readings.family === "ratio";
  const isMode = settings.draws === 3;
  const tieShare = readings.tie === "random" ? 1 / 3 : 0;
  const mayOwe = readings.shortfall === "debt";
  const isInTurn = readings.choosing === "inTurn";
  const kin = new Int32Array(3);
  const scores = new Float64Array(3);
  // Most people in Ecuador are too poor for New York to have any odds, and then their chance of moving depends only on
  // their region and their family's spread. It is kept, with the most wealth for which it has been seen to hold.
  const tooPoorAt = new Float64Array(2 * KIN ** 3).fill(Number.NEGATIVE_INFINITY);
  const chanceIfPoor = new Float64Array(tooPoorAt.length);
  const between = new Int32Array(9);
  let costs = 0;
  let townsfolk = inTowns;

  for (let family = 0; family < families; family++) {
    const first = firstOf[family];
    const end = firstOf[family + 1];
    kin[RURAL] = kin[URBAN] = kin[NEW_YORK] = 0;
    for (let person = first; person < end; person++) kin[region[person]]++;
    const spread = isInTurn || end - first >= KIN ? -2 : 2 * (kin[RURAL] + KIN * (kin[URBAN] + KIN * kin[NEW_YORK]));
    for (let person = first; person < end; person++) {
      const from = region[person];
      const one = from === RURAL ? URBAN : RURAL;
      const other = from === NEW_YORK ? URBAN : NEW_YORK;
      const slot = from === NEW_YORK ? -1 : spread + from;
      let toOne = 0;
      let toOther = 0;
      if (slot >= 0 && wealth[person] <= tooPoorAt[slot]) toOne = chanceIfPoor[slot];
      else {
        for (let to = 0, move = 3 * from; to < 3; to++, move++) {
          const pull = familyPull(kin[to], kin[from], end - first, isRatio);
          const burden = costBurden(prices[move], wealth[person]);
          scores[to] = isScored[move] * score(weights, pull, gains[move], jobs[to], burden);
        }
        const best = Math.max(scores[0], scores[1], scores[2]);
        toOne = odds(scores[one], best);
        toOther = odds(scores[other], best);
        const scale = 1 / (odds(scores[from], best) + toOne + toOther);
        const isTooPoor = toOther === 0;
        toOne *= scale;
        toOther *= scale;
        if (isMode) {
          const fromTies = tieShare * threeWayTie(toOne, toOther);
          toOne = majorityOfThree(toOne) + fromTies;
          toOther = majorityOfThree(toOther) + fromTies;
        }
        if (slot >= 0 && isTooPoor) {
          tooPoorAt[slot] = wealth[person];
          chanceIfPoor[slot] = toOne;
        }
      }
      const draw = random.uniform(person);
      const to = draw < toOne ? one : 1 - draw < toOther ? other : from;
      between[3 * from + to]++;
      region[person] = to;
      isNewcomer[person] = +(to !== from);
      if (isInTurn) {
        kin[from]--;
        kin[to]++;
        townsfolk += +(to === URBAN) - +(from === URBAN);
        jobs[URBAN] = openJobs(urbanJobs, townsfolk);
      }
      if ((from === NEW_YORK) !== (to === NEW_YORK)) {
        const price = prices[3 * from + to];
        const paid = mayOwe ? price : Math.min(price, wealth[person]);
        wealth[person] -= paid;
        costs += paid;
        crossed(family, to === NEW_YORK);
      }
    }
  }
  return { between, costs };
}
