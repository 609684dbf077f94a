import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { scratchFolder } from "./scratch.js";

/** A module: children under 15 who have lost their mother die at an extra rate. */
export const ORPHANS = `export default {
  name: "orphans",
  settings: { extraRate: 0.1, ages: { from: 0, to: 15 } },
  setUp(world, { extraRate, ages }) {
    const luck = world.luck("survival");
    const died = world.indicator("orphanDeaths", { as: "total", of: "flow" });
    const counted = world.indicator("orphansAlive", { as: "total", of: "stock" });
    const isOrphan = world.variable();
    const die = world.exit("death", "orphan");
    const alarm = world.alarm((child) => {
      died(child);
      die(child);
    });
    world.on("census", () => {
      for (const person of world.present()) if (isOrphan.get(person)) counted(person);
    });
    world.on("left", (person) => {
      if (world.state(person, "sex") !== "female") return;
      for (const child of world.children(person)) {
        if (world.age(child) < ages.from || world.age(child) >= ages.to) continue;
        isOrphan.set(child, 1);
        const time = world.now + luck.exponential(child) / extraRate;
        if (time < world.born(child) + ages.to) alarm.set(child, time);
      }
    });
  },
};
`;

export const VILLAGE = `start: 2020
end: 2030
population:
  size: 1500
  table: [{ sex: female, age: 20-39, count: 1500 }]
rates:
  death: [{ age: 0, rate: 0.001 }, { age: 20, rate: 0.1 }]
  birth: [{ age: 15-49, rate: 0.25 }]
`;

/** A folder with village.yaml and orphans.mjs. */
export const village = (more: Record<string, string> = {}) =>
  scratchFolder({ "village.yaml": VILLAGE, "orphans.mjs": ORPHANS, ...more });

/** A CSV's rows, with numbers as numbers and empty cells as null. */
export function csvRows(...path: string[]) {
  const cast = (text: string) => (text === "" ? null : Number.isNaN(Number(text)) ? text : Number(text));
  return parse(readFileSync(join(...path)), { columns: true, cast });
}
