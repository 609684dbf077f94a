// One known table of each kind is published in random ways. Every way tells the truth about its numbers somewhere, and
// some also carry a false or an irrelevant line.
import fc from "fast-check";
import { expect, test } from "vitest";
import { readText } from "../../support/reading.js";
import { xlsx } from "../../support/xlsx.js";

const YEARS = [2019, 2020];
const ages = (from, count) => Array.from({ length: count }, (_, at) => from + 5 * at);
const KNOWN = {
  death: {
    ages: ages(0, 5),
    sexes: ["female", "male"],
    value: (sex, age, year) => 0.004 * (1 + age / 7) * (sex === "male" ? 1.3 : 1) * (year === 2020 ? 1.1 : 1),
  },
  birth: {
    ages: ages(15, 5),
    sexes: [""],
    value: (_, age, year) => (0.13 - Math.abs(age - 26) / 100) * (year === 2020 ? 0.9 : 1),
  },
  population: {
    ages: ages(0, 5),
    sexes: ["female", "male"],
    value: (sex, age, year) => 1_234_500 + 1700 * age + (sex === "male" ? 31_100 : 0) + (year - 2019) * 900,
  },
};

const LANGUAGES = {
  en: {
    age: ["Age", "Age group"],
    sex: "Sex",
    year: "Year",
    value: "Value",
    female: "Females",
    male: "Males",
    total: "Both sexes",
    notes: "Notes",
    range: [(a) => `${a}-${a + 4}`, (a) => `${a} to ${a + 4} years`, (a) => `${a}--${a + 4}`],
    death: ["Death rates", "Mortality"],
    birth: ["Fertility rates"],
    population: ["Population"],
    probabilities: ["Probability of dying", "Death probabilities"],
    per: {
      100: ["%", "in percent", "per 100"],
      1000: ["per 1,000", "per thousand", "‰", "x 1000"],
      100000: ["per 100,000", "per 100 000 population"],
    },
    unit: { 1000: ["thousands", "in 1,000s", "'000", "x 1 000"], 1000000: ["millions"] },
    over: {
      month: ["per month", "per person-month"],
      week: ["per week"],
      year: ["within one year"],
      group: ["in the age group", "nqx"],
    },
  },
  fr: {
    age: ["Âge", "Groupe d'âge"],
    sex: "Sexe",
    year: "Année",
    value: "Valeur",
    female: "Femmes",
    male: "Hommes",
    total: "Ensemble",
    notes: "Remarques",
    range: [(a) => `${a} à ${a + 4} ans`, (a) => `De ${a} à ${a + 4} ans`],
    death: ["Taux de mortalité"],
    birth: ["Taux de fécondité"],
    population: ["Population"],
    probabilities: ["Quotients de mortalité", "Probabilité de décès"],
    per: { 100: ["en %", "pour 100"], 1000: ["pour 1 000", "pour mille"], 100000: ["pour 100 000"] },
    unit: { 1000: ["en milliers"], 1000000: ["en millions"] },
    over: { month: ["par mois", "mensuels"], week: ["par semaine"], year: ["annuels"], group: ["nqx"] },
  },
  de: {
    age: ["Alter", "Altersgruppen"],
    sex: "Geschlecht",
    year: "Jahr",
    value: "Wert",
    female: "weiblich",
    male: "männlich",
    total: "Insgesamt",
    notes: "Anmerkung",
    range: [(a) => `${a} bis unter ${a + 5} Jahre`, (a) => `${a} bis ${a + 4} Jahre`],
    death: ["Sterberate", "Sterbeziffern"],
    birth: ["Geburtenziffern"],
    population: ["Bevölkerung", "Einwohner"],
    probabilities: ["Sterbewahrscheinlichkeit"],
    per: {
      100: ["in Prozent", "je 100"],
      1000: ["je 1000 Einwohner", "Promille", "pro Tausend"],
      100000: ["je 100.000"],
    },
    unit: { 1000: ["in 1 000", "in Tausend", "Tsd."], 1000000: ["in Mio."] },
    over: { month: ["pro Monat", "monatlich"], week: ["je Woche"], year: ["pro Jahr"], group: ["nqx"] },
  },
  es: {
    age: ["Edad", "Grupos de edad"],
    sex: "Sexo",
    year: "Año",
    value: "Valor",
    female: "Mujeres",
    male: "Hombres",
    total: "Ambos sexos",
    notes: "Notas",
    range: [(a) => `De ${a} a ${a + 4} años`],
    death: ["Tasa de mortalidad"],
    birth: ["Tasas de fecundidad"],
    population: ["Población"],
    probabilities: ["Probabilidad de muerte"],
    per: { 100: ["por ciento", "%"], 1000: ["por cada mil habitantes", "por 1.000"], 100000: ["por cien mil"] },
    unit: { 1000: ["en miles", "miles de personas"], 1000000: ["en millones"] },
    over: { month: ["por mes", "mensual"], week: ["semanal"], year: ["anual"], group: ["nqx"] },
  },
};
const ASIDES = [
  "Source: Quarterly Bulletin, 2021",
  "Note: based on a 10% sample; 95% intervals are not shown",
  "Figures are rounded to the nearest hundred",
  "Infant mortality was 3.2 per 1,000 live births",
  "Updated monthly",
  "The sex ratio is 105 males per 100 females",
];
const YEARS_IN = { month: 1 / 12, week: 7 / 365.25, year: 1, group: 5 };
const ARRANGEMENTS = [
  "long",
  "sexes across",
  "years across",
  "ages across",
  "two rows",
  "two rows, centred",
  "joined",
  "side by side",
  "stacked",
];

/** What is said of the numbers, and how a true value is printed. */
function unitsOf(kind, words, pick) {
  if (kind === "population") {
    const unit = pick([1, 1000, 1000000]);
    return {
      subject: pick(words.population),
      hints: unit > 1 ? [pick(words.unit[unit])] : [],
      print: (count) => count / unit,
      wrong: unit > 1 && pick(words.unit[1e9 / unit]),
    };
  }
  const per = pick([1, 1, 100, 1000, 100000]);
  const isChance = kind === "death" && pick([true, false]);
  const over = pick(isChance ? Object.keys(YEARS_IN) : [undefined, undefined, "month", "week"]);
  const years = YEARS_IN[over] ?? 1;
  return {
    subject: pick(isChance ? words.probabilities : words[kind]),
    hints: [...(over ? [pick(words.over[over])] : []), ...(per > 1 ? [pick(words.per[per])] : [])],
    print: (rate) => per * (isChance ? -Math.expm1(-rate * years) : rate * years),
    wrong: per > 1 && pick(words.per[per === 1000 ? 100000 : 1000]),
  };
}

function dress(pick) {
  const kind = pick(Object.keys(KNOWN));
  const known = KNOWN[kind];
  const words = LANGUAGES[pick(Object.keys(LANGUAGES))];
  const { subject, hints, print, wrong } = unitsOf(kind, words, pick);
  const arrangement = pick(kind === "birth" ? ["long", "years across", "ages across"] : ARRANGEMENTS);
  const places = [
    "title",
    "title",
    "footnote",
    ...({ long: ["heading", "notes", "where", "cell"], "two rows": ["row"] }[arrangement] ?? []),
  ];
  const said = Object.fromEntries([...places, "heading", "notes", "where", "cell", "row"].map((place) => [place, []]));
  said[pick(arrangement === "long" ? ["title", "heading", "where"] : ["title"])].push(subject);
  for (const hint of hints) {
    const place = pick(places);
    said[place === "cell" && !/^(%|‰)$/.test(hint) ? "title" : place].push(hint);
    if (pick([true, false, false])) said[pick(["title", "footnote"])].push(hint);
  }
  const text = (place) => said[place].map((part, at) => (at > 0 && pick([true, false]) ? `(${part})` : part)).join(" ");
  const footnotes = [
    ...(said.footnote.length > 0 ? [`${pick(["", "Note: ", "* "])}${text("footnote")}`] : []),
    ...pick([[], [], [pick(ASIDES)]]),
    ...(wrong ? pick([[], [], [], [], [], [`Note: ${wrong}`]]) : []),
  ];

  const format = pick(["comma", "semicolon", "tab", "workbook"]);
  const number = (sex, age, year) => {
    const sexes = sex === "total" ? known.sexes : [sex];
    const sum = sexes.reduce((total, one) => total + known.value(one, age, year), 0);
    const value = Number(print(kind === "population" ? sum : sum / sexes.length).toPrecision(12));
    if (format === "workbook" && said.cell.length === 0) return value;
    return `${format === "semicolon" ? String(value).replace(".", ",") : value}${said.cell.join("")}`;
  };
  const [age, range] = [pick(words.age), pick(words.range)];
  const sexes =
    kind === "birth"
      ? [""]
      : pick([
          ["female", "male"],
          ["male", "female"],
          ["total", "male", "female"],
        ]);
  const sexCell = (sex) => (sex ? [words[sex]] : []);
  const sexHeading = kind === "birth" ? [] : [words.sex];
  const cases = sexes.flatMap((sex) => YEARS.map((year) => [sex, year]));
  const byAge = (cells) => known.ages.map((one) => [range(one), ...cells(one)]);
  const wide = byAge((one) => cases.map(([sex, year]) => number(sex, one, year)));
  const [notes, where] = [text("notes"), text("where")];
  const table = {
    long: () => [
      [
        ...sexHeading,
        age,
        words.year,
        said.heading.includes(subject) ? text("heading") : `${words.value} ${text("heading")}`.trim(),
        ...(notes ? [words.notes] : []),
        ...(where ? ["Series"] : []),
      ],
      ...cases.flatMap(([sex, year]) =>
        known.ages.flatMap((one) =>
          (where ? [where, "Another"] : [""]).map((label) => [
            ...sexCell(sex),
            range(one),
            year,
            label === "Another" ? 7 : number(sex, one, year),
            ...(notes ? [notes] : []),
            ...(label ? [label] : []),
          ]),
        ),
      ),
    ],
    "sexes across": () => [
      [words.year, age, ...sexes.flatMap(sexCell)],
      ...YEARS.flatMap((year) =>
        byAge((one) => sexes.map((sex) => number(sex, one, year))).map((row) => [year, ...row]),
      ),
    ],
    "years across": () => [
      [...sexHeading, age, ...YEARS],
      ...sexes.flatMap((sex) =>
        byAge((one) => YEARS.map((year) => number(sex, one, year))).map((row) => [...sexCell(sex), ...row]),
      ),
    ],
    "ages across": () => [
      [...sexHeading, words.year, ...known.ages.map(range)],
      ...cases.map(([sex, year]) => [...sexCell(sex), year, ...known.ages.map((one) => number(sex, one, year))]),
    ],
    "two rows": () => [
      [pick(["", words.sex]), ...cases.map(([sex, year]) => (year === YEARS[0] ? words[sex] : ""))],
      [age, ...cases.map(([, year]) => year)],
      ...(said.row.length > 0 ? [["", text("row"), ...cases.slice(1).map(() => "")]] : []),
      ...wide,
    ],
    "two rows, centred": () => [
      [age, ...cases.map(([sex, year]) => (year === YEARS[1] ? words[sex] : ""))],
      ["", ...cases.map(([, year]) => year)],
      ...wide,
    ],
    joined: () => [[age, ...cases.map(([sex, year]) => `${words[sex]}_${year}`)], ...wide],
    "side by side": () => [
      sexes.flatMap((sex) => [words[sex], "", "", ""]),
      sexes.flatMap(() => [age, ...YEARS, ""]),
      ...known.ages.map((one) =>
        sexes.flatMap((sex) => [range(one), ...YEARS.map((year) => number(sex, one, year)), ""]),
      ),
    ],
    stacked: () =>
      sexes.flatMap((sex) => [
        [words[sex]],
        [age, ...YEARS],
        ...byAge((one) => YEARS.map((year) => number(sex, one, year))),
      ]),
  }[arrangement]();
  const rows = [
    ...(said.title.length > 0 ? [[text("title")], ...pick([[], [[]]])] : []),
    ...table,
    ...footnotes.map((note) => [note]),
  ];
  const mark = { comma: ",", semicolon: ";", tab: "\t" }[format];
  const quoted = (cell) => (String(cell).includes(mark) ? `"${cell}"` : cell);
  const content = mark ? rows.map((row) => row.map(quoted).join(mark)).join("\n") : xlsx({ Data: rows });
  return {
    kind,
    content,
    options: where ? { where: { Series: where } } : {},
    shown: rows.map((row) => row.join(" | ")).join("\n"),
  };
}

test("however a known table is dressed, it gives the same values or a refusal, and mostly the values", async () => {
  const runs = 600 * Number(process.env.FUZZ_TIMES ?? 1);
  let refusals = 0;
  const property = fc.asyncProperty(fc.gen(), async (draw) => {
    const { kind, content, options, shown } = dress((choices) => choices[draw(fc.nat, choices.length - 1)]);
    const { errors, keys, entries } = await readText(content, kind, options);
    const { ages, sexes, value } = KNOWN[kind];
    // A scenario refuses a table with a column that the reader has not understood.
    if (errors.length > 0 || keys.join() !== (kind === "birth" ? "age,year" : "age,sex,year")) {
      refusals++;
      return;
    }
    expect(entries.length, shown).toBe(ages.length * sexes.length * YEARS.length);
    for (const [key, read] of entries) {
      const [label, ...others] = key.split(" ");
      const age = Number(/\d+/.exec(label)[0]);
      expect([`${age}-${age + 4}`, `[${age},${age + 5})`], shown).toContain(label);
      expect(read / value(others[0], age, Number(others.at(-1))), shown).toBeCloseTo(1, 8);
    }
  });
  await fc.assert(property, {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: runs,
    unbiased: true,
    endOnFailure: true,
  });
  expect(refusals / runs).toBeLessThan(0.25);
});
