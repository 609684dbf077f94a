// Tables counted again from a run's `events` and `people`, in the plainest way.
import { groupBy } from "../../../support/lives.js";

/** Each person as spells in which nothing happens to them, and their events with the person as just before. */
export function livesOf({ people, events }, end) {
  const byPerson = groupBy(events, ({ person }) => person);
  return people.map((row) => {
    let as = { sex: row.sex, born: row.born, health: row.health, job: row.job, parity: 0, changed: row.entered };
    const life = { entrant: { ...as, time: row.entered }, spells: [], events: [] };
    let from = row.entered;
    for (const event of byPerson.get(row.person) ?? []) {
      life.spells.push({ ...as, from, to: event.time });
      life.events.push({ ...as, ...event });
      from = event.time;
      if (event.event === "birth") as = { ...as, parity: as.parity + 1 };
      if (event.event === "job") as = { ...as, job: event.to };
      if (event.event === "health") as = { ...as, health: event.to, changed: event.time };
    }
    life.spells.push({ ...as, from, to: row.left ?? end });
    return life;
  });
}

/** The times within a spell at which any formula of the tests can jump: every half year of age, time and duration. */
function cutsIn({ from, to, born, changed }) {
  const cuts = [from, to];
  for (const origin of [0, born, changed]) {
    for (let half = Math.floor(2 * (from - origin)) + 1; origin + half / 2 < to; half++) cuts.push(origin + half / 2);
  }
  return cuts.sort((a, b) => a - b);
}

const GAUSS = [
  [-Math.sqrt(0.6), 5 / 18],
  [0, 8 / 18],
  [Math.sqrt(0.6), 5 / 18],
];

const at = (person, time) => ({ ...person, year: time, age: time - person.born, ill: time - person.changed });

/** For each kind of sum, the people at moments that it runs over, each with a weight. */
export function casesOf(lives, start, censuses) {
  const cases = { people: [], years: [], events: [], entrants: [] };
  for (const { entrant, spells, events } of lives) {
    cases.entrants.push([at(entrant, entrant.time), 1]);
    if (entrant.time === start) cases.people.push([at(entrant, start), 1]);
    for (const event of events) cases.events.push([at(event, event.time), 1]);
    for (const spell of spells) {
      for (const date of censuses) if (spell.from < date && date <= spell.to) cases.people.push([at(spell, date), 1]);
      const cuts = cutsIn(spell);
      for (let piece = 1; piece < cuts.length; piece++) {
        const length = cuts[piece] - cuts[piece - 1];
        if (length < 1e-9) continue;
        for (const [node, weight] of GAUSS) {
          cases.years.push([at(spell, cuts[piece] - (length * (1 - node)) / 2), weight * length]);
        }
      }
    }
  }
  return cases;
}

/** One sum by the labels of its cells, joined with commas. */
export function naiveSum(cases, { by, where, totals }, x) {
  const sums = new Map();
  for (const [person, weight] of cases) {
    if (!where(person)) continue;
    let names = [[]];
    for (const label of by.map((labelOf) => labelOf(person))) {
      names = names.flatMap((name) => (totals ? [label, "all"] : [label]).map((one) => [...name, one]));
    }
    for (const name of names) sums.set(name.join(), (sums.get(name.join()) ?? 0) + weight * x(person));
  }
  return sums;
}
