// Projects a country from the UN's wpp2024 files. un-projection.mjs prints the comparison, and a test checks it.
import { readFileSync } from "node:fs";
import { join } from "node:path";

export const COUNTRIES = { Senegal: 686, India: 356, Sweden: 752, Spain: 724, France: 250, Mexico: 484 };
const END = 2050;
/** The whole population, and then each 15-year group below 90. */
const GROUPS = [[0, Infinity], ...[0, 15, 30, 45, 60, 75].map((age) => [age, age + 15])];

export function recipe(folder, country, size) {
  const source = (name) => ({ file: join(folder, name), where: { country: COUNTRIES[country] } });
  return {
    start: 2020,
    end: END,
    population: { table: source("popAge5dt.csv"), size },
    sexRatio: source("sexRatio5.txt"),
    rates: {
      death: [source("mxF5.txt"), source("mxM5.txt")],
      birth: { ...source("percentASFR55.txt"), tfr: [join(folder, "tfr5.txt"), join(folder, "tfrprojMed5.txt")] },
    },
    graduateMortality: true,
    netMigration: [source("migrationF5.txt"), source("migrationM5.txt")],
  };
}

/** The UN's own projection. It is read here without the product's reader, so that a misreading cannot cancel out. */
function published(folder, country) {
  const lines = readFileSync(join(folder, "popprojAge5dt.csv"), "utf8").split("\n");
  return lines
    .filter((line) => line.startsWith(`${COUNTRIES[country]},${END},`))
    .map((line) => line.split(","))
    .map(([, , age, , , thousands]) => ({ age: Number.parseInt(age, 10), population: 1000 * Number(thousands) }));
}

/** The simulated and the published people of each group in 2050. */
export async function project({ loadScenario, simulate }, folder, country, size, set = []) {
  const scenario = await loadScenario(recipe(folder, country, size), { set });
  const { population, run } = await simulate(scenario, { events: false });
  const [ours, theirs] = [population.filter(({ year }) => year === END), published(folder, country)];
  const groups = GROUPS.map(([low, high]) => {
    const total = (rows) => rows.reduce((sum, row) => sum + (row.age >= low && row.age < high ? row.population : 0), 0);
    return { ages: high === Infinity ? "all" : `${low}–${high - 1}`, simulated: total(ours), published: total(theirs) };
  });
  return { groups, run };
}
