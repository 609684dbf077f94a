import { expect, test } from "vitest";
import { readLines, readPath } from "../../support/layouts.js";
import { folderWith, load } from "../../support/loading.js";
import { xlsx } from "../../support/xlsx.js";

const wide = (...lines) => lines.map((line) => line.replaceAll(",", "\t"));
const MX = wide("country_code,name,age,2020-2025", "466,Mali,0,0.05", "466,Mali,100,0.6", "4,Afghanistan,0,0.07");
const mali = { where: { country: "Mali" } };

test("a file with many countries lists them, and takes a name or a code in any case", async () => {
  expect((await readLines("mxF.txt", MX)).errors).toMatch(/Mali \(466\), Afghanistan \(4\)[\s\S]*--where country=Mali/);
  for (const where of [{ name: "mali" }, { country: 466 }, { Country_Code: "MALI" }]) {
    expect((await readLines("mxF.txt", MX, { where })).lines).toEqual([
      "2020-2025,female,0,0.05",
      "2020-2025,female,100+,0.6",
    ]);
  }
  expect((await readLines("mxF.txt", MX, { where: { name: "Malu" } })).errors).toContain('Did you mean "Mali"?');
});

test("a file saved again with semicolons and decimal commas gives the same rates", async () => {
  const saved = MX.map((line) => line.replaceAll("\t", ";").replace(".", ","));
  expect((await readLines("mxF.csv", saved, mali)).rows.map(({ rate }) => rate)).toEqual(["0.05", "0.6"]);
});

test("a renamed file is not given a sex by guesswork", async () => {
  expect((await readLines("deaths.txt", MX, mali, "death")).errors).toContain("only a file's name says");
  expect((await readLines("deaths.txt", MX, { ...mali, sex: "male" }, "death")).rows[0].sex).toBe("male");
});

test("birth rates are the TFR times the age pattern, over estimates and projections", async () => {
  const path = folderWith({
    "percentASFR.txt": wide(
      "country_code,name,age,2015-2020,2020-2025",
      "466,Mali,20-24,60,50",
      "466,Mali,25-29,40,50",
    ).join("\n"),
    "tfr.txt": wide("country_code,name,2015-2020,last.observed", "466,Mali,5,2018").join("\n"),
    "tfrprojMed.txt": wide("country_code,name,2020-2025", "466,Mali,4").join("\n"),
  });
  const tfr = [path("tfr.txt"), path("tfrprojMed.txt")];
  const { rows } = await readPath(path("percentASFR.txt"), { tfr }, "birth");
  expect(rows.map(({ rate }) => Number(rate))).toEqual([0.6, 0.4, 0.4, 0.4]);
  expect((await readPath(path("percentASFR.txt"), { tfr: tfr[0] })).warnings).toContain("the TFR lacks 1");
  expect((await readPath(path("percentASFR.txt"), {}, "birth")).errors).toContain("tfr: [");
  expect((await readPath(tfr[0], {}, "birth")).errors).toContain("only the TFR");
  expect((await readPath(tfr[0])).lines).toEqual(["2015-2020,5"]);
  const { files } = await load({ rates: { birth: { file: path("percentASFR.txt"), tfr } } });
  expect(files).toHaveLength(3);
});

test("net migration in thousands over five years becomes people a year", async () => {
  const { lines } = await readLines("migrationM5.txt", wide("country_code,country,age,2020-2025", "466,Mali,0-4,-2.5"));
  expect(lines).toEqual(["2020-2025,male,0-4,-500"]);
});

test("the package's annual populations are those of 31 December, and a code has its country's name", async () => {
  const file = (age) => ["country_code,year,age,popM,popF,pop", `466,2020,${age},1.5,2,3.5`, `4,2020,${age},1,1,2`];
  expect((await readLines("popAge1dt.csv", file("0"), mali)).lines).toEqual(["2021,female,0,2000", "2021,male,0,1500"]);
  expect((await readLines("popAge5dt.csv", file("0-4"), mali)).lines[0]).toBe("2020,female,0-4,2000");
});

test("a file of sex ratios gives each year its period's", async () => {
  const lines = wide("country_code,name,2000-2002,2002-2004", "466,Mali,1.02,1.08", "4,Afghanistan,1,1");
  const file = folderWith({ "sexRatio.txt": lines.join("\n") })("sexRatio.txt");
  const { inputs } = await load({ sexRatio: { file, ...mali } });
  expect(inputs.sexRatio).toEqual({ 2000: 1.02, 2001: 1.02, 2002: 1.08, 2003: 1.08 });
});

test("bulk CSV files ask for a variant, leave out totals, and have their units applied", async () => {
  const head = "LocID,ISO3_code,Location,Variant,Time,AgeGrp";
  const births = [`${head},ASFR,PASFR`, "466,MLI,Mali,Medium,2030,20-24,250,30", "466,MLI,Mali,Low,2030,20-24,200,30"];
  expect((await readLines("a.csv", births)).errors).toContain("2 variants: Medium, Low");
  expect((await readLines("a.csv", births, { where: { Variant: "low", Location: "mli" } })).lines).toEqual([
    "2030,20-24,0.2",
  ]);
  const deaths = [
    `${head},Sex,mx,qx`,
    "466,MLI,Mali,Medium,2030,0,Total,0.5,0.4",
    "466,MLI,Mali,Medium,2030,0,Male,0.6,0.5",
  ];
  expect((await readLines("a.csv", deaths)).lines).toEqual(["2030,male,0,0.6"]);
  const people = [`${head},PopMale,PopFemale`, "466,MLI,Mali,Medium,2030,0-4,1,2"];
  expect((await readLines("WPP2024_Population.csv", people)).lines[0]).toBe("2030.5,female,0-4,2000");
  expect((await readLines("WPP2024_Population1January.csv", people)).lines[0]).toBe("2030,female,0-4,2000");
});

const sheet = (title, ...lines) => [
  ..."United Nations|Population Division|World Population Prospects 2019".split("|"),
  `"File X/1: ${title}"`,
  `Index,Variant,"Region, subregion, country or area *",Country code,Type,${lines[0]}`,
  "1,Estimates,Regions,1802,Label/Separator,2020,…,…,…",
  ...lines.slice(1).map((line) => `2,Estimates,Mali,466,Country/Area,${line}`),
];

test("a UN sheet's banner gives its subject and its sex", async () => {
  const births = sheet(
    "Fertility rates by age of mother (births per 1,000 women)",
    "Period,15-19,20-24",
    "2010-2015,…,…",
    "2015-2020,150,250",
  );
  expect((await readLines("a.csv", births)).lines).toEqual(["2015-2020,15-19,0.15", "2015-2020,20-24,0.25"]);
  const people = (whose) =>
    sheet(
      `${whose} by five-year age group (thousands)`,
      "Reference date (as of 1 July),0-79,80+,80-99,100+",
      "1980,1 200,3,…,…",
      "2020,5,…,2,1",
    );
  expect((await readLines("a.csv", people("Female population"))).lines).toEqual([
    "1980,female,0-79,1200000",
    "1980,female,80+,3000",
    "2020,female,0-79,5000",
    "2020,female,80-99,2000",
    "2020,female,100+,1000",
  ]);
  expect((await readLines("a.csv", people("Total population (both sexes combined)"))).errors).toContain("not by sex");
  expect((await readLines("a.csv", people("Percentage of female population"))).errors).toContain(
    "not one that can be read",
  );
});

test("a workbook's estimates are joined to the chosen variant, and stand where both have a year", async () => {
  const tab = (variant, ...years) => [
    ["File POP/7-3: Female population by five-year age group (thousands)"],
    ["Index", "Variant", "Region, subregion, country or area *", "Reference date (as of 1 July)", "0-4"],
    ...years.map(([year, count]) => [1, variant, "Mali", year, count]),
  ];
  const book = xlsx({
    ESTIMATES: tab("Estimates", [2020, 1]),
    MEDIUM: tab("Medium variant", [2020, 9], [2025, 2]),
    LOW: tab("Low variant", [2025, 1.5]),
    NOTES: [["(1) A note"]],
  });
  const path = folderWith({ "a.xlsx": book })("a.xlsx");
  expect((await readPath(path)).errors).toContain("2 variants: Medium, Low");
  for (const variant of ["medium", "Medium variant"]) {
    expect((await readPath(path, { where: { variant } })).lines).toEqual([
      "2020,female,0-4,1000",
      "2025,female,0-4,2000",
    ]);
  }
});
