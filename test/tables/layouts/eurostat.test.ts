import { describe, expect, test } from "vitest";
import { readLines } from "../../support/layouts.js";

const LABELS = {
  A: "Annual",
  NR: "Number",
  THS: "Thousand",
  F: "Females",
  M: "Males",
  T: "Total",
  TOTAL: "Total",
  UNK: "Unknown",
  Y_LT1: "Less than 1 year",
  Y1: "1 year",
  Y2: "2 years",
  "Y45-49": "From 45 to 49 years",
  Y_GE50: "50 years or over",
  Y_OPEN: "Open-ended age class",
  EL: "Greece",
  DE: "Germany",
  DEATHRATE: "Age specific death rate (Mx)",
  PROBDEATH: "Probability of dying between exact ages (qx)",
  PROBSURV: "Probability of surviving between exact ages (px)",
  COMPLET: "Age in completed years",
  REACH: "Age reached during the year",
};
const named = (id) => (id === "sex" ? "Sex" : `Name of ${id}`);
const [V1, V2] = ["DATAFLOW,LAST UPDATE", "STRUCTURE,STRUCTURE_ID"];
const [v1, v2] = [(flow) => `${flow},01/02/25 23:00:00`, (flow) => `dataflow,${flow}`];
const same = (text) => text;

/** For each form: the first headings, the first cells, and how a heading and a code are written. */
const FORMS = {
  "1.0 with codes": [V1, v1, same, same],
  "1.0 with labels": [V1, v1, same, (code) => LABELS[code] ?? code],
  "1.0 with both": [V1, v1, same, (code) => (LABELS[code] ? `${code}:${LABELS[code]}` : code)],
  "2.0 with codes": [`${V2},ACTION`, (flow) => `${v2(flow)},I`, same, same],
  "2.0 with both": [
    V2,
    (flow) => `${v2(flow)}: A title`,
    (id) => `${id}: ${named(id)}`,
    (code) => (LABELS[code] ? `${code}: ${LABELS[code]}` : code),
  ],
  "2.0 with a column of labels beside each": [
    `${V2},STRUCTURE_NAME`,
    (flow) => `${v2(flow)},A title`,
    (id) => `${id},${named(id)}`,
    (code) => `${code},${LABELS[code] ?? ""}`,
  ],
};

const sdmx = ([head, first, heading, cell], set, keys, rows) => [
  [head, ...`${keys} TIME_PERIOD OBS_VALUE`.split(" ").map(heading)].join(","),
  ...rows.map((row) => [first(`ESTAT:${set}(1.0)`), ...row.split(" ").map(cell)].join(",")),
];
const PEOPLE = "freq unit age sex geo";

describe.each(Object.entries(FORMS))("SDMX-CSV %s", (_, form) => {
  test("gives people by sex and age, for a country chosen by its code or its name", async () => {
    const ages = ["TOTAL F EL 2020 18", "UNK F EL 2020 0", "Y_LT1 F EL 2020 5", "Y1 F EL 2020 6", "Y_OPEN F EL 2020 7"];
    const rows = [...ages, "Y1 T EL 2020 99", "Y1 F DE 2020 99"].map((row) => `A NR ${row}`);
    for (const country of ["EL", "greece"]) {
      const { lines, warnings } = await readLines("a.csv", sdmx(form, "DEMO_PJAN", PEOPLE, rows), {
        where: { country },
      });
      expect([lines, warnings]).toEqual([["2020,female,0,5", "2020,female,1,6", "2020,female,2+,7"], ""]);
    }
  });

  test("tells death rates from probabilities", async () => {
    const table = (...indicators) =>
      sdmx(
        form,
        "DEMO_MLIFETABLE",
        "freq indic_de sex age geo",
        indicators.flatMap((indicator) => ["Y_LT1", "Y1", "Y2"].map((age) => `A ${indicator} M ${age} EL 2020 0.5`)),
      );
    const first = async (file, where) => Number((await readLines("a.csv", file, { where })).rows[0].rate);
    const all = table("PROBSURV", "PROBDEATH", "DEATHRATE");
    expect(await first(all)).toBe(0.5);
    expect(await first(all, { indic_de: "PROBDEATH" })).toBeCloseTo(Math.LN2, 12);
    expect(await first(table("PROBSURV", "PROBDEATH"))).toBeCloseTo(Math.LN2, 12);
    expect((await readLines("a.csv", table("PROBSURV"))).errors).toContain("Download DEATHRATE or PROBDEATH");
  });

  test("prefers completed ages, and warns of ages reached", async () => {
    const table = (...rows) => sdmx(form, "DEMO_FRATE", "freq unit age agedef geo", rows);
    const reached = "A NR Y45-49 REACH EL 2020 0.9";
    const both = table(reached, "A NR Y45-49 COMPLET EL 2020 0.02", "A NR Y_GE50 COMPLET EL 2020 0.01");
    expect((await readLines("a.csv", both)).lines).toEqual(["2020,45-49,0.02", "2020,50-54,0.01"]);
    expect((await readLines("a.csv", table(reached))).warnings).toContain("ages reached");
  });

  test("is refused in thousands, and when it counts deaths, whatever the file's name", async () => {
    const read = (set, unit) =>
      readLines("demo_pjan.csv", sdmx(form, set, PEOPLE, [`A ${unit} Y1 F EL 2020 5`]), {}, "population");
    expect((await read("DEMO_PJAN", "THS")).errors).toContain("with the unit NR");
    expect((await read("HLTH_CD_ARO", "NR")).errors).toContain("hlth_cd_aro is not");
    expect((await read("DEMO_PJAN", "NR")).lines).toEqual(["2020,female,1-1,5"]);
  });
});

const people = (...rows) => [
  `${V1},freq,unit,age,sex,geo,TIME_PERIOD,OBS_VALUE`,
  ...rows.map((row) => `${v1("ESTAT:DEMO_PJAN(1.0)")},${row}`),
];

test.each([
  "Annuel,Nombre,De 5 à 9 ans,Femmes,Grèce,2020,5",
  "Jährlich,Anzahl,5 bis 9 Jahre,Frauen,Griechenland,2020,5",
])("the labels of %s are read", async (row) => {
  expect((await readLines("a.csv", people(row))).lines).toEqual(["2020,female,5-9,5"]);
});

test("an age or a sex that is not understood is refused, and its code is read", async () => {
  for (const cells of ["Young children,Females", "Y5-9,Kvinder"]) {
    expect((await readLines("a.csv", people(`A,NR,${cells},EL,2020,5`))).errors).toContain("with codes");
  }
  expect((await readLines("a.csv", people("A,NR,Y5-9,F,EL,2020,5"))).lines).toEqual(["2020,female,5-9,5"]);
});

test("ages that fall short of the total get a warning, and two numbers for one age a refusal", async () => {
  const rows = ["A,NR,TOTAL,F,EL,2020,50", "A,NR,Y5-9,F,EL,2020,5"];
  expect((await readLines("a.csv", people(...rows))).warnings).toContain("less than the file's total");
  expect((await readLines("a.csv", people(rows[1], "A,NR,Y5-9,F,EL,2020,6"))).errors).toContain("line 2 has another");
  expect((await readLines("a.csv", people(rows[1], rows[1]))).lines).toEqual(["2020,female,5-9,5"]);
});

test("a TSV that has lost its data set's code gets a warning, and births under 15 start at 10", async () => {
  const file = ["freq,unit,age,geo\\TIME_PERIOD\t2000", "A,NR,Y_LT15,FR\t0.001 p"];
  const { lines, warnings } = await readLines("a.tsv", file, {}, "birth");
  expect(lines).toEqual(["2000,10-14,0.001"]);
  expect(warnings).toContain("nothing says which");
});

test("another office's SDMX-CSV is not taken for Eurostat's", async () => {
  const file = people("A,NR,Y5-9,F,EL,2020,5").map((line) => line.replace("ESTAT:", "XYZ:"));
  const { notes, errors } = await readLines("a.csv", file, {}, "population");
  expect(notes + errors).not.toContain("Eurostat");
});

test("a count that a spreadsheet has grouped with points is refused until `decimal` is given", async () => {
  const saved = (cells) => people(`A,NR,Y5-9,F,EL,${cells}`).map((line) => line.replaceAll(",", ";"));
  expect((await readLines("a.csv", saved("2020,31.250"))).errors).toContain("Say `decimal: comma`");
  expect((await readLines("a.csv", saved("2020,31.250"), { decimal: "comma" })).lines).toEqual([
    "2020,female,5-9,31250",
  ]);
  expect((await readLines("a.csv", saved("2.020,5"))).errors).toContain("plain digits");
  expect((await readLines("a.csv", saved("2020,1.031.250"))).lines).toEqual(["2020,female,5-9,1031250"]);
});

test("a dimension counts wherever its column stands", async () => {
  const file = (unit) => [
    "DATAFLOW,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG,sex,age,unit",
    `ESTAT:DEMO_PJAN(1.0),EL,2020,5,p,F,Y5-9,${unit}`,
  ];
  expect((await readLines("a.csv", file("THS"))).errors).toContain("with the unit NR");
  expect((await readLines("a.csv", file("NR"))).lines).toEqual(["2020,female,5-9,5"]);
});
