import { expect, test } from "vitest";
import { deviation, MARITAL, mean, runLinked } from "../../support/linked.js";
import { rows } from "../../support/loading.js";

/** Each year 600 men reach 21, and `women` times as many women reach 18, to marry from then on at the same rate. */
async function market(women, marriageMarket) {
  const table = ["a", "b"].flatMap((group) => [`female,0-17,${group},${5400 * women}`, `male,3-20,${group},5400`]);
  const run = await runLinked({
    end: women === 1 ? 2060 : 2018,
    states: { marital: MARITAL, group: ["a", "b"] },
    population: { table: rows("sex,age,group,count", ...table), size: Math.round(10_800 * (1 + women)) },
    rates: { marital: rows("from,to,sex,age,rate", "NM,M,female,18+,0.2", "NM,M,male,21+,0.2") },
    ...(marriageMarket && { marriageMarket: { usualAgeGap: 3, ...marriageMarket } }),
  });
  const weddings = (sex) => run.events.filter(({ person }) => run.people.sex(person) === sex);
  const differences = (of) => weddings(0).map(({ person, other }) => of(person) - of(other));
  return {
    realised: ["female", "male"].map((sex) => run.total("marriages", sex) / run.total("marriagesDrawn", sex)),
    meanAges: [0, 1].map((sex) => mean(weddings(sex).map(({ age }) => age))),
    gapSpread: deviation(differences((one) => run.people.born.get(one))),
    sameGroup: 1 - mean(differences((one) => run.people.value(one, 2)).map(Math.abs)),
  };
}

test("with rates in balance, 95% of drawn marriages happen, and the mean age moves by under 0.1 years", async () => {
  const [withMarket, without] = [await market(1, {}), await market(1, undefined)];
  for (const sex of [0, 1]) {
    expect(withMarket.realised[sex]).toBeGreaterThan(0.95);
    expect(Math.abs(withMarket.meanAges[sex] - without.meanAges[sex])).toBeLessThan(0.1);
  }
});

test("with 10% more women, compatibility still shapes who marries whom, because the scarce sex chooses", async () => {
  const blind = await market(1.1, { compatibility: { ageGapSquared: 0 } });
  const usual = await market(1.1, {});
  const slides = await market(1.1, { scarceSexChooses: false });
  const sorting = await market(1.1, { compatibility: { same: { group: 3 } } });
  // With some 8,000 couples, a spread's standard error is about 1% of it, and a share's 0.006.
  expect(usual.gapSpread).toBeLessThan(0.5 * blind.gapSpread);
  expect(usual.gapSpread).toBeLessThan(0.5 * slides.gapSpread);
  expect(Math.abs(usual.sameGroup - 0.5)).toBeLessThan(0.03);
  expect(sorting.sameGroup).toBeGreaterThan(0.9);
});
