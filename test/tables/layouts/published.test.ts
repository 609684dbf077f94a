import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { lifeExpectancy } from "../../../src/rates/life-table.js";
import { readPath } from "../../support/layouts.js";
import { load } from "../../support/loading.js";
import { NEEDS_SHARED_DATA, sharedData } from "../../support/shared.js";

const words = (file) =>
  readFileSync(sharedData(file), "utf8")
    .split("\n")
    .map((line) => line.trim().split(/\s+/));
const width = (age) => (age.includes("-") ? age.split("-")[1] - age.split("-")[0] + 1 : 1);
const tfrOf = (rows, year) =>
  rows.filter((row) => row.year === year).reduce((sum, { age, rate }) => sum + rate * width(age), 0);

describe("the publishers' own files", NEEDS_SHARED_DATA, () => {
  test("Denmark's life expectancy is within 0.03 years of HMD's in each year from 2000", async () => {
    const { rows } = await readPath(sharedData("hmd/DNK.Mx_1x1.txt"));
    for (const sex of ["female", "male"]) {
      const published = words(`hmd/DNK.${sex[0]}ltper_1x1.txt`).filter(([year, age]) => year >= 2000 && age === "0");
      expect(published).toHaveLength(20);
      for (const cells of published) {
        const own = rows.filter((row) => row.year === cells[0] && row.sex === sex);
        const e0 = lifeExpectancy(own.map(({ age, rate }) => ({ age: Number.parseFloat(age), rate: Number(rate) })));
        expect(Math.abs(e0 - cells.at(-1))).toBeLessThan(0.03);
      }
    }
  });

  test("France's TFR is within 0.001 of HFD's in every year", async () => {
    const { rows } = await readPath(sharedData("hfd/FRATNPasfrRR.txt"));
    const published = (await readPath(sharedData("hfd/FRATNPtfrRR.txt"))).rows;
    expect(published).toHaveLength(77);
    for (const { year, tfr } of published) expect(Math.abs(tfrOf(rows, year) - tfr)).toBeLessThan(0.001);
  });

  test("Eurostat's rates add up to its own total", async () => {
    const { rows } = await readPath(sharedData("eurostat/estat_demo_frate.tsv"), { where: { geo: "FR" } });
    expect(tfrOf(rows, "2008")).toBeCloseTo(2.00745, 3);
  });

  test("every file of the UN's packages is read", async () => {
    for (const folder of ["wpp2019", "wpp2024"]) {
      for (const name of readdirSync(sharedData(folder))) {
        const { errors, rows } = await readPath(sharedData(`${folder}/${name}`), { where: { country: "Senegal" } });
        expect([name, errors, rows?.length > 0]).toEqual([name, "", true]);
      }
    }
  });

  test("a scenario takes them with no editing", async () => {
    const [hmd, socsim] = [(name) => sharedData(`hmd/${name}`), (name) => sharedData(`socsim/${name}`)];
    const scenarios = [
      {
        population: { table: hmd("USA.Population5.txt") },
        rates: { death: hmd("DNK.Mx_1x1.txt"), birth: sharedData("hfd/FRATNPasfrRR.txt") },
      },
      {
        population: { table: hmd("USA.Population.txt") },
        rates: { death: socsim("SWEmort2022"), birth: socsim("SWEfert2022") },
      },
    ];
    for (const keys of scenarios) {
      const { inputs } = await load({ start: 2010, ...keys });
      expect(inputs.founders.reduce((sum, { count }) => sum + count, 0) / 1e6).toBeCloseTo(308.2, -0.5);
    }
  });

  test("MicSim's migration example loads from its own files", async () => {
    const file = sharedData("micsim/migrExpRates.csv");
    const { inputs, warnings } = await load({
      start: 2014,
      end: 2019,
      states: { residence: ["ES", "NL", "SE"] },
      population: { people: sharedData("micsim/initPopMigrExp.csv") },
      immigration: sharedData("micsim/immigrPopMigrExp.csv"),
      rates: { death: file, birth: file, emigration: file, residence: file },
    });
    expect([inputs.size, inputs.immigrants.length, warnings]).toEqual([72_965, 3758, []]);
    expect(Object.values(inputs.rates).map(({ cases }) => cases.length)).toEqual([6, 12, 6, 6]);
  });
});
