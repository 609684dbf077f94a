import { expect, test } from "vitest";
import { expectFixed, expectValues, readText } from "../../support/reading.js";

const PEOPLE = { "0 female": 40, "0 male": 50, "1 female": 70, "1 male": 60 };
const dated = (year, values = PEOPLE) =>
  Object.fromEntries(Object.entries(values).map(([key, count]) => [`${key} ${year}`, count]));
const TWO_YEARS = { ...dated(2020), "0 female 2021": 41, "0 male 2021": 51, "1 female 2021": 71, "1 male 2021": 61 };

test.each([
  [
    "unnamed columns under two rows",
    "Tabelle 1\n;;Geschlecht;;\n;;männlich;weiblich;Insgesamt\n31.12.2019;0;50;40;90\n;1;60;70;130\n__________\n© 2021",
    dated("2019-12-31"),
  ],
  ["flags beside the numbers", ";Geschlecht;;;\n;männlich;;weiblich;\n0;50;e;40;e\n1;60;e;70;p", PEOPLE],
  [
    "labelled rows above and a unit below",
    '"Estimates 1 2"\n"Geography","Erewhon",,,\n"Gender 4","Men+",,"Women+",\n"Age group 3 5","2020","2021","2020","2021"\n,"Persons",,,\n"All ages",110,112,110,112\n"0 years",50,51,40,41\n"1 year",60,61,70,71\n,"Years",,,\n"Median age",1.1,1.1,1.2,1.2\nFootnotes:\n1,"Final from 2020."',
    TWO_YEARS,
  ],
  [
    "years above the sexes",
    "Age,Census,,2020,,2021,\n,Male,Female,Male,Female,Male,Female\n.0,1,1,50,40,51,41\n.1,1,1,60,70,61,71\n.Median age,1,1,1,1,1,1",
    TWO_YEARS,
  ],
  ["a total with nothing below it", "Age,By sex,,Total\n,Male,Female,\n0,50,40,90\n1,60,70,130", PEOPLE],
  [
    "numbers beside percentages",
    "Age,Male,,Female,\n,Number,Percent,Number,Percent\n0,50,45.5,40,36.4\n1,60,54.5,70,63.6",
    PEOPLE,
  ],
  ["blocks side by side", "Males,,,Females,\nage,count,,age,count\n0,50,,0,40\n1,60,,1,70", PEOPLE],
  ["blocks with their own headings", "age,Males,,age,Females\n0,50,,0,40\n1,60,,1,70", PEOPLE],
  ["a table folded in two", "age,Men,Women,age,Men,Women\n0,50,40,1,60,70", PEOPLE],
  [
    "blocks one below the other",
    "Table 1: Males\nage,count\n0,50\n1,60\nTable 2: Females\nage,count\n0,40\n1,70",
    PEOPLE,
  ],
  ["labels on rows of their own", "age,Men,Women\n2020,,\n0,50,40\n1,60,70\n2021,,\n0,51,41\n1,61,71", TWO_YEARS],
  ["labels written once", "sex,age,count\nMen,0,50\n,1,60\nWomen,0,40\n,1,70", PEOPLE],
  [
    "years inside headings, and coded totals",
    "SEX,AGE,ESTIMATESBASE2020,POPESTIMATE2020,POPESTIMATE2021\n0,0,1,90,92\n0,1,1,130,132\n0,999,1,220,224\n1,0,1,50,51\n1,1,1,60,61\n1,999,1,110,112\n2,0,1,40,41\n2,1,1,70,71\n2,999,1,110,112",
    TWO_YEARS,
  ],
  [
    "sexes and years inside headings",
    "age,pop_m_2020,pop_f_2020,pop_m_2021,pop_f_2021\n0,50,40,51,41\n1,60,70,61,71",
    TWO_YEARS,
  ],
  [
    "sexes and ages inside headings",
    "Entity,Code,Year,Population - Sex: male - Age: 0,Population - Sex: male - Age: 1,Population - Sex: female - Age: 0,Population - Sex: female - Age: 1\nErewhon,ERE,2020,50,60,40,70",
    dated(2020),
  ],
  [
    "French headings",
    "Année de naissance;Âge révolu;Nombre de femmes;Nombre d'hommes;Ensemble\n2021;0;40;50;90\n2020;1;70;60;130",
    PEOPLE,
  ],
  [
    "codes and labels",
    "SEX,Sex,AGE,Age,Value\n1,Males,A0,0,50\n1,Males,A1,1,60\n2,Females,A0,0,40\n2,Females,A1,1,70",
    PEOPLE,
  ],
  [
    "values headed Total",
    "Edad simple;Sexo;Periodo;Total\n0 años;Hombres;1 de enero de 2020;50\n1 año;Hombres;1 de enero de 2020;60\n0 años;Mujeres;1 de enero de 2020;40\n1 año;Mujeres;1 de enero de 2020;70",
    dated("2020-01-01"),
  ],
  [
    "one heading over unnamed columns, and a PC-Axis footer",
    "Population\n,,,,Persons\n0 Erewhon,Males,0 years,2020,50\n,,1 year,2020,60\n,Females,0 years,2020,40\n,,1 year,2020,70\nUpdated:\n20230221 08:00\nContact:\n+00 123\nDatabase:\nExternal",
    dated(2020),
  ],
  [
    "a day and a month in each heading",
    "Year,Total Total Population 31 Dec,Total 0 Population 31 Dec,Total 1 Population 31 Dec,Total 2 Population 31 Dec,Males 0 Population 31 Dec,Males 1 Population 31 Dec,Males 2 Population 31 Dec,Females 0 Population 31 Dec,Females 1 Population 31 Dec,Females 2 Population 31 Dec\n2020,223,90,130,3,50,60,1,40,70,2",
    dated(2020, { ...PEOPLE, "2 male": 1, "2 female": 2 }),
  ],
  [
    "notes on each series below the headings",
    ",Population ; Male ; 0 ;,Population ; Male ; 1 ;,Population ; Male ; 2 ;,Population ; Female ; 0 ;,Population ; Female ; 1 ;,Population ; Female ; 2 ;\nUnit,000,000,000,000,000,000\nFrequency,Annual,Annual,Annual,Annual,Annual,Annual\nSeries ID,A1,A2,A3,A4,A5,A6\n2020-06-01,0.05,0.06,0.001,0.04,0.07,0.002",
    dated("2020-06-01", { ...PEOPLE, "2 male": 1, "2 female": 2 }),
  ],
])("a population with %s", async (_, text, expected) => {
  const read = await readText(text, "population");
  expectValues(read, expected);
  expect(read.warnings).toBe("");
});

test("a label in the middle of its block belongs to the whole block", async () => {
  const text = ",,Males,,,Females,\nage,mx,qx,ex,mx,qx,ex\n0,0.02,0.0198,50,0.01,0.00995,100";
  expectValues(await readText(text), { "0 male": 0.02, "0 female": 0.01 });
});

test("a row above the header says what the numbers across are", async () => {
  expectValues(await readText(",Parity,\nage,0,1\n20-24,0.1,0.2", "birth"), { "20-24 0": 0.1, "20-24 1": 0.2 });
});

test("an unknown row of the header becomes a column to choose by", async () => {
  const text = "Region,North,,South,\nage,Men,Women,Men,Women\n0,50,40,1,1\n1,60,70,1,1";
  expect((await readText(text, "population")).keys).toEqual(["Region", "age", "sex"]);
  expectValues(await readText(text, "population", { where: { Region: "North" } }), PEOPLE);
});

test("a sheet's title gives counts their sex, and warns that rates have none", async () => {
  expectValues(await readText("Table 2: Females by age\nName,All ages,0,1\nErewhon,110,40,70", "population"), {
    "0 female": 40,
    "1 female": 70,
  });
  expect((await readText("Life table, males\nage,mx\n0,0.02")).warnings).toContain("used for both sexes");
  expect((await readText("Population, with men in the forces\nage,count\n0,90", "population")).keys).toEqual(["age"]);
});

test("wide age groups among narrow ones are left out only where they add up", async () => {
  const rows = "sex,age,count\nF,Under 5,10\nF,5 to 9,20\nF,10 to 14,30\nF,15 and over,40\nF,Under 13,48\n";
  expectValues(await readText(`${rows}F,5 to 14,50`, "population"), {
    "<5 female": 10,
    "5-9 female": 20,
    "10-14 female": 30,
    "15+ female": 40,
  });
  expect((await readText(`${rows}F,5 to 14,70`, "population")).entries.length).toBe(6);
});

test.each([
  ["20--24", "20-24"],
  ["unter 1 Jahr", "<1"],
  ["7-Jährige", "7"],
  ["85 Jahre und mehr", "85+"],
  ["15 bis unter 20 Jahre", "[15,20)"],
  ["De 0 a 4 años", "0-4"],
  ["100 y más años", "100+"],
  ["Menos de un año", "<1"],
  ["Moins d'un an", "<1"],
  ["100 ou +", "100+"],
  ["14 and under", "<15"],
  ["Y_GE85", "85+"],
  ["Y15-19", "15-19"],
  ["90+ [note 2]", "90+"],
])("the age %j is %s", async (label, age) => {
  expectValues(await readText(`sex;age;count\nF;${label};1`, "population"), { [`${age} female`]: 1 });
});

test("an open-ended class begins where the others end", async () => {
  const read = await readText("sex,age,count\nF,0-4,1\nF,5-9,1\nF,Open-ended age class,1", "population");
  expect(Object.keys(read.values)).toContain("10+ female");
});

test.each([
  [
    ["2010-14", "2015-19"],
    ["2010-2014", "2015-2019"],
  ],
  [
    ["1995-00", "2000-05"],
    ["1995-2000", "2000-2005"],
  ],
  [["2022/24"], ["2022-2024"]],
  [["2010-11", "2010-12"], undefined],
  [["2020/21"], undefined],
])("the years %j are %j", async (labels, years) => {
  const { errors, values } = await readText(`year,rate\n${labels.map((label) => `${label},0.1`).join("\n")}`);
  expect(errors.length > 0 ? undefined : Object.keys(values)).toEqual(years);
});

test("a comma is between thousands where counts such as 950 and 1,230 stand together", async () => {
  expectValues(await readText('sex,age,count\nF,0,"1,230"\nF,1,950', "population"), {
    "0 female": 1230,
    "1 female": 950,
  });
});

test.each([
  { text: "age,H,M\n0,50,40\n1,60,70", cause: /mujeres/, choice: { columns: { H: "male", M: "female" } } },
  {
    text: "sex,age,count\n0,0,90\n0,1,130\n1,0,50\n1,1,60\n2,0,40\n2,1,70",
    cause: /coded/,
    choice: { sexCodes: { male: 1, female: 2 } },
  },
])("$text is refused, and its Fix gives the right counts", (refused) =>
  expectFixed({ ...refused, kind: "population", values: PEOPLE }),
);

test("beside probabilities by year, measures with no known name are left out, and so are years with no numbers", async () => {
  const text =
    "age,Mean popn 2019,Mean popn 2020,Probability of dying (per mille) 2019,Probability of dying (per mille) 2020\n0,..,900,..,100\n1,..,800,..,200";
  const read = await readText(text);
  expectValues(read, { "0 2020": -Math.log(0.9), "1 2020": -Math.log(0.8) });
  expect(read.warnings).toContain("no numbers for 2019");
});

test("`columns` can name a measure that stood inside the headings", async () => {
  const text = "age,Stock men,Stock women,Flow men,Flow women\n0,50,40,1,1\n1,60,70,1,1";
  expectValues(await readText(text, "population", { where: { heading: "Stock" } }), PEOPLE);
  const beside = "age,Population men,Population women,Flow men,Flow women\n0,50,40,1,1\n1,60,70,1,1";
  expectValues(await readText(beside, "population", { columns: { Flow: "ignore" } }), PEOPLE);
});

test("an age reached in the year is centred on that birthday", async () => {
  const text = "Quotients de mortalité pour 100 000\nÂge atteint dans l'année;Hommes\n0;300\n1;50\n2;20";
  const expected = {
    "[0,0.5) male": -2 * Math.log(0.997),
    "[0.5,1.5) male": -Math.log(0.9995),
    "[1.5,2.5) male": -Math.log(0.9998),
  };
  expectValues(await readText(text), expected);
});
