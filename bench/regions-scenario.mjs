// A scenario of many regions with a full origin-destination matrix. All of its numbers are made up.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Moves a person-year out of any region. */
const MOVE_RATE = 0.05;
const AGE_GROUPS = 16;

const lines = (header, rows) => `${header}\n${rows.join("\n")}\n`;

/** Writes the scenario and its tables into `folder`: 10,000 people for 30 years. It returns the scenario's path. */
export function writeRegionsScenario(folder, regions = 300) {
  const names = Array.from({ length: regions }, (_, region) => `r${region + 1}`);
  const people = names.flatMap((name, region) =>
    ["female", "male"].flatMap((sex) =>
      Array.from({ length: AGE_GROUPS }, (_, group) => {
        const count = (1 + (region % 5)) * (2000 - 80 * group);
        return `${name},${sex},${5 * group}-${5 * group + 4},${count}`;
      }),
    ),
  );
  // Larger and nearer regions draw more people, so every pair has a rate, and few are alike.
  const moves = names.flatMap((from, origin) => {
    const pulls = names.map((_, to) => (to === origin ? 0 : (1 + (to % 5)) / Math.sqrt(Math.abs(to - origin))));
    const total = pulls.reduce((sum, pull) => sum + pull, 0);
    return names.flatMap((to, at) =>
      at === origin ? [] : `${from},${to},${((MOVE_RATE * pulls[at]) / total).toFixed(9)}`,
    );
  });
  const deaths = Array.from(
    { length: 111 },
    (_, age) => `${age},${(0.0005 + 0.00003 * Math.exp(0.095 * age)).toFixed(6)}`,
  );

  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "people.csv"), lines("region,sex,age,count", people));
  writeFileSync(join(folder, "moves.csv"), lines("from,to,rate", moves));
  writeFileSync(join(folder, "deaths.csv"), lines("age,rate", deaths));
  const path = join(folder, "regions.yaml");
  writeFileSync(
    path,
    `format: 1
name: ${regions} regions
seed: 1
start: 2000
end: 2030
states:
  region: [${names.join(", ")}]
population:
  table: people.csv
  size: 10000
atBirth:
  region: { inherit: mother }
rates:
  death: deaths.csv
  birth:
    - { age: 20-39, rate: 0.1 }
  region: moves.csv
`,
  );
  return path;
}
