import { expect, test } from "vitest";
import { readLines, readPath } from "../../support/layouts.js";
import { folderWith } from "../../support/loading.js";
import { xlsx } from "../../support/xlsx.js";

const bulk = (middle, ...counts) => [
  "LocID,ISO3_code,Location,Variant,Time,MidPeriod,AgeGrp,PopMale,PopFemale,PopTotal",
  ...counts.map((cells, at) => `466,MLI,Mali,Medium,2020,${middle},${5 * at}-${5 * at + 4},${cells}`),
];

test("percentages are refused by their name, by their sums, and by a total that is no sum", async () => {
  const counts = bulk(2020.5, "60,70,130", "50,40,90");
  for (const [name, file] of [
    ["WPP2024_PopulationByAge5GroupSex_Percentage_Medium.csv", counts],
    ["a.csv", bulk(2020.5, "60,70,", "40.01,30,")],
    ["a.csv", bulk(2020.5, "30,35,65", "20,15,35")],
    ["a.csv", bulk(2020.5, "18,16,17")],
  ]) {
    expect((await readLines(name, file)).errors).toMatch(/percentages[\s\S]*such as PopulationByAge5GroupSex/);
  }
  const { lines } = await readLines("WPP2024_PopulationByAge5GroupSex_Medium.csv", counts);
  expect(lines[0]).toBe("2020.5,female,0-4,70000");
});

test("a country of just 100,000 people is read once the file has a second year", async () => {
  const file = bulk(2020.5, "30,35,65", "20,15,35");
  expect((await readLines("a.csv", file)).errors).toContain("keep a second year");
  const later = bulk(2020.5, "31,35,66", "20,15,35").map((line) => line.replaceAll("2020", "2021"));
  expect((await readLines("a.csv", [...file, ...later.slice(1)])).lines[0]).toBe("2020.5,female,0-4,35000");
});

test("MidPeriod dates a population, and a name that disagrees gets a warning", async () => {
  const read = async (name, middle) => {
    const { rows, warnings } = await readLines(name, bulk(middle, "1,2,3"));
    return [rows[0].year, warnings.includes("its name"), warnings.includes("assumed")];
  };
  expect(await read("a.csv", 2020)).toEqual(["2020", false, false]);
  expect(await read("a.csv", 2020.5)).toEqual(["2020.5", false, false]);
  expect(await read("WPP2024_Population1January.csv", 2020.5)).toEqual(["2020.5", true, false]);
  expect(await read("a.csv", "")).toEqual(["2020.5", false, true]);
});

test("numbers that are already in our units are not scaled in silence", async () => {
  const births = await readLines("a.csv", ["Location,Time,AgeGrp,ASFR", "Mali,2020,20-24,0.25"]);
  expect(births.lines).toEqual(["2020,20-24,0.25"]);
  expect(births.warnings).toContain("per woman");
  const people = (count) => ["Location,Time,AgeGrp,PopMale,PopFemale", `Mali,2020,0-4,${count},${count}`];
  expect((await readLines("a.csv", people(900))).warnings).toContain("only the headings");
  expect((await readLines("a.csv", people(3e7))).errors).toContain("year, sex, age and count");
  const rewritten = await readLines("a.csv", ["year,sex,age,count", "2020,female,0-4,30000000"], {}, "population");
  expect(Number(rewritten.rows[0].count)).toBe(3e7);
});

const POPULATION = "Population by 5-year age groups and sex";
const portal = (...rows) => [
  "IndicatorName,SourceYear,LocationId,Location,Iso3,Time,Variant,Sex,Age,Value",
  ...rows.map(([name, cells, variant = "Median"]) => `"${name}",2024,466,Mali,MLI,2023,${variant},${cells}`),
];

test("the portal's populations are in people on 1 July, by the median, and each row counts once", async () => {
  const file = portal(
    ...["Female,0-4,1500.5", "Female,0-4,1500.5", "Male,0-4,1600", "Both sexes,0-4,3100.5"].map((row) => [
      POPULATION,
      row,
    ]),
    [POPULATION, "Male,0-4,1400", "95% lower bound"],
  );
  for (const where of [{}, { variant: "medium", country: "MLI" }]) {
    expect((await readLines("a.csv", file, { where })).lines).toEqual([
      "2023.5,female,0-4,1500.5",
      "2023.5,male,0-4,1600",
    ]);
  }
  expect((await readLines("a.csv", file, { where: { variant: "95% lower bound" } })).lines).toEqual([
    "2023.5,male,0-4,1400",
  ]);
  expect((await readLines("a.csv", portal([POPULATION, "Both sexes,0-4,9"]))).errors).toContain("Female and Male");
});

test("each of the portal's indicators has its own unit, and is chosen by what it is wanted for", async () => {
  const file = portal(
    ["Age specific mortality rate m(x,n) - abridged", "Male,1-4,0.004"],
    ["Age specific mortality rate m(x,n) - abridged", "Male,0,0.05"],
    ["Fertility rates by age of mother (5-year)", "Both sexes,20-24,250"],
    ["Total net-migration", "Both sexes,Total,-4000"],
    ["Deaths by 5-year age groups and sex", "Male,0-4,70"],
  );
  expect((await readLines("a.csv", file, {}, "death")).lines).toEqual(["2023,male,0,0.05", "2023,male,1-4,0.004"]);
  expect((await readLines("a.csv", file, {}, "birth")).lines).toEqual(["2023,20-24,0.25"]);
  expect((await readLines("a.csv", file, {}, "netMigration")).lines).toEqual(["2023,-4000"]);
  expect((await readLines("a.csv", file)).errors).toContain("4 indicators");
  const chances = portal(
    ...["Male,5-9,0.5", "Male,10-14,0.5", "Male,0-4,0.2"].map((row) => ["Probability of dying q(x,n) - abridged", row]),
  );
  expect(Math.exp(-5 * (await readLines("a.csv", chances)).rows[0].rate)).toBeCloseTo(0.8, 12);
});

test.each([
  "Deaths by 5-year age groups and sex",
  "Percentage of total population by broad age group",
  "Infant mortality rate (IMR)",
  "Probability of dying between ages 15 and 60",
])("the portal's %s is refused", async (name) => {
  expect((await readLines("a.csv", portal([name, "Male,0-4,70"]))).errors).toContain("not one that can be read");
});

test("the API's CSV is read as the site's is", async () => {
  const file = ["sep =|", "LocationId|Location|Indicator|Variant|TimeLabel|TimeMid|Sex|AgeLabel|Value"];
  const rows = ["0-4", "5-9"].map((age) => `466|Mali|${POPULATION}|Median|2023|2023.5|Male|${age}|70`);
  expect((await readLines("a.csv", [...file, ...rows])).lines[0]).toBe("2023.5,male,0-4,70");
});

const tab = (title, variant, ...years) => [
  [`File X/1: ${title}`],
  ["Index", "Variant", "Major area, region, country or area *", "Reference date (as of 1 July)", "0-4"],
  ...years.map(([year, count]) => [1, variant, "Mali", year, count]),
];
const WOMEN = "Female population by five-year age group (thousands)";
const readBook = (sheets, options, name = "a.xlsx") => readPath(folderWith({ [name]: xlsx(sheets) })(name), options);

test("a variant that is split over sheets is joined, and either half can still be asked for", async () => {
  const sheets = {
    A: tab(WOMEN, "Estimates 1950-2015", [2015, 1]),
    B: tab(WOMEN, "Medium 2015-2050", [2015, 9], [2050, 2]),
    C: tab(WOMEN, "Medium 2050-2100", [2050, 9], [2055, 3]),
    D: tab(WOMEN, "Low variant 2015-2050", [2050, 9]),
  };
  const counts = async (variant) => (await readBook(sheets, { where: { variant } })).rows.map(({ count }) => count);
  expect((await readBook(sheets)).errors).toContain("2 variants: Medium, Low");
  expect(await counts("Medium")).toEqual(["1000", "2000", "3000"]);
  expect(await counts("Medium 2050-2100")).toEqual(["1000", "9000", "3000"]);
});

test("each sheet has its own banner's sex, whatever the file's name", async () => {
  const sheets = { A: tab(WOMEN, "Estimates", [2015, 1]), B: tab(WOMEN.replace("Fem", "M"), "Estimates", [2015, 2]) };
  const { lines, warnings } = await readBook(sheets, {}, "POPULATION_FEMALE.xlsx");
  expect(lines).toEqual(["2015,female,0-4,1000", "2015,male,0-4,2000"]);
  expect(warnings).toContain("its name as female");
});

test("sheets that hold different things are refused until one is chosen", async () => {
  const sheets = {
    A: tab(WOMEN, "Estimates", [2015, 1]),
    B: tab("Age-specific fertility rates", "Estimates", [2020, 2]),
  };
  expect((await readBook(sheets)).errors).toContain("Choose one with `sheet`");
  expect((await readBook(sheets, { sheet: "A" })).lines).toEqual(["2015,female,0-4,1000"]);
});

test.each([
  "Sex ratio of the population by age group (males per 100 females)",
  "Female population by broad age group (thousands)",
  "Female population exposure by age (thousands)",
  "Distribution of the female population by age",
])("a sheet of %s is not taken for people", async (title) => {
  expect((await readBook({ A: tab(title, "Estimates", [2015, 1]) })).errors).toContain("not one that can be read");
});

const WIDE = ["country_code,name,age,2020", "484,Mexico,0-4,2"];

test("the first letter of a country in a package file's name is no sex", async () => {
  for (const name of ["popMexico.csv", "popFrance.csv"]) {
    expect((await readLines(name, WIDE, {}, "population")).errors).toContain("only a file's name says");
  }
  expect((await readLines("popFemale.csv", WIDE)).lines).toEqual(["2020,female,0-4,2000"]);
});

test("a package's column of sexes stands over the name, and both sexes together are not given to one", async () => {
  const file = ["country_code,name,sex,age,2020", "484,Mexico,M,0-4,2"];
  expect((await readLines("popF.csv", file)).lines).toEqual(["2020,male,0-4,2000"]);
  expect((await readLines("popB5.csv", WIDE, { sex: "male" })).errors).toContain("Name popF and popM");
  expect((await readLines("popM5.csv", WIDE)).lines).toEqual(["2020,male,0-4,2000"]);
});

test("a table with letters for country codes is not taken for the UN's thousands", async () => {
  const { notes, errors } = await readLines("popF.csv", [WIDE[0], "MEX,Mexico,0-4,2"], {}, "population");
  expect(notes + errors).not.toContain("UN");
});

test("the package's five-year migration is divided by five, also without its column of periods", async () => {
  const file = ["country_code,year,mig", "466,2023,50", "466,2028,-25"];
  expect((await readLines("a.csv", file)).lines).toEqual(["2020-2025,10000", "2025-2030,-5000"]);
});

test("two spellings of one country are to be made alike, and not chosen between", async () => {
  const file = bulk(2020, "1,2,3", "4,5,9");
  expect((await readLines("a.csv", file.with(2, file[2].replace("Mali", "Mali.")))).errors).toContain("the same name");
  expect((await readLines("a.csv", file)).rows).toHaveLength(4);
});
