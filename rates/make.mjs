// Makes every table in this folder: `npm run build`, then `node rates/make.mjs [FOLDER]`. See docs/shipped-rates.md.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { lifeExpectancy } from "../dist/rates/life-table.js";
import { fertilitySchedule } from "../dist/rates/schedules/fertility.js";
import { mortalitySchedule } from "../dist/rates/schedules/mortality.js";
import { fitJobEntry, JOB_LOSS } from "./employment.mjs";
import { DIVORCE, fitMarriage, MEN_REMARRIAGE } from "./marital.mjs";
import { MEXICO_TABLES } from "./mexico.mjs";
import { CHOICE_TABLES } from "./mexico-choice.mjs";
import { FURTHER_WIVES, fitPolygyny, REMARRIAGE } from "./polygyny.mjs";
import { fitPopulations } from "./population.mjs";
import { AGES, bySex, SEXES, sum, VITAL_RATES } from "./vital.mjs";

const rounded = (value) => Number(value.toPrecision(5));

/** A schedule's rows, with `before` and `after` as the cells on each side of the age. */
const rows = (before, steps, after = []) => steps.map(({ age, rate }) => [...before, age, ...after, rounded(rate)]);

/** In a table of birth rates the last age is not open, so it needs no closing zero. */
const fertileAges = (steps) => steps.slice(0, -1);

/** Whole people at each age of a stationary population, `total` in all. */
function stationaryRows(mortality, total) {
  const cells = SEXES.flatMap((sex) =>
    mortality[sex].map(({ age }, index, steps) => {
      const years = lifeExpectancy(steps, steps[index + 1]?.age) - lifeExpectancy(steps, age);
      return { sex, age, size: years * (sex === "male" ? 1.05 : 1) };
    }),
  );
  const scale = total / sum(cells.map(({ size }) => size));
  // Rounding the running total, not each count, keeps the sum exact.
  let running = 0;
  return cells.map(({ sex, age, size }) => {
    const before = Math.round(running);
    running += size * scale;
    return [sex, age, Math.round(running) - before];
  });
}

const populations = fitPopulations();
const marriage = fitMarriage(populations[0]);
const polygyny = fitPolygyny(populations[0]);
const weddingRows = (sex, from) =>
  marriage.flatMap(({ year, rates }) => rows([from, "M", sex], rates[sex][from], [year]));
const kinshipMortality = bySex((sex) => mortalitySchedule({ lifeExpectancy: { female: 84, male: 81 }[sex], sex }));

const tables = {
  "senegal-mortality": [
    "sex,age,year,rate",
    ...SEXES.flatMap((sex) => VITAL_RATES.flatMap(({ year, death }) => rows([sex], death[sex], [year]))),
  ],
  "senegal-fertility": [
    "age,year,rate",
    ...VITAL_RATES.flatMap(({ year, birth }) => rows([], fertileAges(birth), [year])),
  ],
  "senegal-population": [
    "sex,age,year,count",
    ...populations.flatMap((population) =>
      SEXES.flatMap((sex) => population[sex].map((count, age) => [sex, age, population.year, Math.round(count)])),
    ),
  ],
  "senegal-employment": [
    "from,to,sex,age,rate",
    ...SEXES.flatMap((sex) => [
      ...rows(["NE", "E", sex], [...fitJobEntry(sex), { age: 65, rate: 0 }]),
      ["E", "NE", sex, 15, JOB_LOSS],
    ]),
  ],
  "senegal-marital": [
    "from,to,sex,age,year,rate",
    ...rows(["M", "D", "female"], DIVORCE, [""]),
    ...["D", "W"].flatMap((from) => rows([from, "M", "male"], MEN_REMARRIAGE, [""])),
    ...["D", "W"].flatMap((from) => weddingRows("female", from)),
    ...SEXES.flatMap((sex) => weddingRows(sex, "NM")),
  ],
  "senegal-marital-polygyny": [
    "from,to,sex,wives,age,year,rate",
    ...rows(["M", "D", "female", ""], DIVORCE, [""]),
    ...SEXES.flatMap((sex) => ["D", "W"].flatMap((from) => rows([from, "M", sex, ""], REMARRIAGE[sex][from], [""]))),
    ...SEXES.flatMap((sex) => polygyny.flatMap(({ year, first }) => rows(["NM", "M", sex, ""], first[sex], [year]))),
    ...FURTHER_WIVES.flatMap((_, index) =>
      polygyny.flatMap(({ year, further }) =>
        rows(["M", "M", "male", ["1", "2", "3+"][index]], further[index], [year]),
      ),
    ),
  ],
  "cohort-mortality": ["age,rate", ...AGES.map((age) => [age, 0.00005 * Math.exp(0.09 * (age + 0.5)) + 0.0005])],
  "kinship-mortality": ["sex,age,rate", ...SEXES.flatMap((sex) => rows([sex], kinshipMortality[sex]))],
  "kinship-fertility": [
    "age,rate",
    ...rows([], fertileAges(fertilitySchedule({ tfr: 1.7, meanAge: 31, spread: 5.5 }))),
  ],
  "kinship-population": ["sex,age,count", ...stationaryRows(kinshipMortality, 200_000)],
  ...MEXICO_TABLES,
  ...CHOICE_TABLES,
};

const folder = process.argv[2] ?? fileURLToPath(new URL(".", import.meta.url));
mkdirSync(folder, { recursive: true });
for (const [name, lines] of Object.entries(tables)) writeFileSync(join(folder, `${name}.csv`), `${lines.join("\n")}\n`);

console.log("year,mean_age_female,mean_age_male,singulate_female,singulate_male,wedding_gap,stock_gap,balance");
for (const { year, meanAge, singulate, weddingGap, stockGap, balance } of marriage) {
  const figures = [meanAge.female, meanAge.male, singulate.female, singulate.male, weddingGap, stockGap, balance];
  console.log([year, ...figures.map((figure) => figure.toFixed(2))].join());
}
