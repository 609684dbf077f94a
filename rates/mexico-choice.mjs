// The tables of `mexico-choice`. docs/dynamic-choice-keys.md gives their sources. A table number is Lessem's (2017).
const EDUCATION = ["0_4", "5_8", "9_11", "12", "13"];

/** Each figure is a value, or a value and its standard error. */
const printed = (source, prefix, figures) =>
  Object.entries(figures).map(([name, figure]) => {
    const [value, error = ""] = [figure].flat();
    return [prefix + name, value, error, "published", `Lessem (2017) ${source}`];
  });
/** The least educated are the group that the others are measured from. */
const byEducation = (...figures) =>
  Object.fromEntries([0, ...figures].map((figure, at) => [`education_${EDUCATION[at]}`, figure]));
const ours = (name, value, basis, source) => [name, value, "", basis, source];

// biome-ignore format: a line here is a few rows of a printed table
const PARAMETERS = [
  ...printed("section 6", "", { discount: 0.95 }),
  ...printed("Table 8", "", {
    wage_weight: [0.056, 0.0022], home_bias: [0.2, 0.004], with_spouse_men: [0.36, 0.053],
    with_spouse_women: [0.032, 0.042], family_abroad: [0.029, 0.012], mover_share: [0.68, 0.022],
  }),
  ...printed("Table 9", "unauthorised_wage_", {
    constant: [0.96, 1.44], age: [2.63, 1.14], age_squared: [-0.44, 0.21], male: [1.31, 0.28], family: [-0.51, 0.22],
    match: [2.29, 0.25], sd: [2.52, 0.082], ...byEducation([1.23, 0.2], [1.93, 0.21], [2.24, 0.24], [2.05, 0.37]),
  }),
  ...printed("Table 9", "legal_wage_", {
    constant: [-6.96, 0.27], age: [6.17, 0.13], age_squared: [-0.64, 0.016], male: [2.76, 0.047], family: 0,
    match: [0.98, 0.6], sd: [5.08, 0.078], ...byEducation([1.49, 0.16], [2.8, 0.16], [4.83, 0.15], [6.87, 0.16]),
  }),
  ...printed("Table 9", "match_", {
    low_low: [0.32, 2.17], low_medium: [0.01, 2.01], medium_low: [0.01, 2.05], medium_medium: [0.28, 1.96],
  }),
  ...printed("Table 10", "entry_", {
    fixed_men: [3.43, 0.47], fixed_women: [2.22, 0.45], distance: [0.6, 0.18], age: [0.0047, 0.013],
    population: [0.0053, 0.00034], railway: [0.3, 0.027],
    ...byEducation([-0.047, 0.089], [-0.21, 0.084], [0.67, 0.12], [0.98, 0.18]),
  }),
  ...printed("Table 10", "return_", {
    fixed_men: [3.59, 0.37], fixed_women: [6.4, 0.38], distance: [-0.91, 0.086], age: [0.062, 0.014],
    population: [-0.00016, 0.0013],
  }),
  ...printed("Table 10", "internal_", {
    fixed_men: [3.53, 0.12], fixed_women: [3.55, 0.12], distance: [0.0000027, 0.046], age: [0.13, 0.005],
    population: [-0.014, 0.00091],
  }),
  ...printed("Table 11", "", {
    unauthorised_distance: [1.23, 0.056], unauthorised_fixed: [1.17, 0.39], enforcement_cost: [0.04, 0.0069],
  }),
  ...printed("Table 11", "crossing_", {
    san_diego: [-4.01, 0.23], el_centro: [-2.36, 0.24], tucson: [-2.05, 0.24], el_paso: [-1.07, 0.26], del_rio: 0,
    laredo: [-0.37, 0.28], rio_grande_valley: [0.065, 0.3],
  }),
  ...printed("Table A7", "legalisation_", {
    age: [0.000495, 0.000151], age_squared: [-0.0000105, 0.00000294], male: [0.00189, 0.000165],
    family: [0.00205, 0.000164],
    ...byEducation([0.000888, 0.000264], [0.00067, 0.00027], [0.000601, 0.000309], [-0.000987, 0.000364]),
  }),
  ...printed("Table A7", "marriage_", {
    age: [-0.000366, 0.00204], age_squared: [-0.0000927, 0.0000437], male: [0.0187, 0.00169],
    family: [-0.000957, 0.00174], abroad: [0.000625, 0.00234],
    ...byEducation([0.00247, 0.00183], [-0.00119, 0.00193], [-0.00746, 0.00284], [-0.00942, 0.00366]),
  }),
  ours("working_women", 0.375, "fitted", "mean of the World Bank's female participation in Mexico 1990-2004"),
  ours("crisis_chance", 0.32, "fitted", "real GDP a head fell in 8 of the years 1980-2004 (Penn World Table 10.01)"),
  ours("crisis_drop", 0.034, "fitted", "the mean fall in those years"),
  ours("marriage_spouse_abroad", 0.5, "assumed", "not printed: the chance that someone abroad marries someone abroad"),
  ours("marriage_base", 0.15, "assumed", "not printed and open to calibration: the intercept of Table A7"),
  ours("legalisation_base", -0.005, "assumed", "not printed and open to calibration: the intercept of Table A7"),
  ours("entry_shift", 0, "assumed", "not printed and open to calibration: stands for the distance to a railway"),
  ours("abroad_wage_shift", 0, "assumed", "not printed and open to calibration: stands for US state effects and trends"),
  ours("pooled_population", 10_000_000, "assumed", "not printed and open to calibration: the population of Other US"),
  ours("patrol_hours", 80, "assumed", "not printed and open to calibration: an agent's hours on the line in a month"),
];

// Table A3's groups: thousands of people in the censuses of 2000, at the largest city of the largest state.
// biome-ignore format: three places a line
const MEXICO = [
  ["Aguascalientes-Nayarit", 1860, 21.9, -102.3], ["Baja California", 2910, 32.5, -117], ["Southeast", 7140, 16.8, -93.1],
  ["Coahuila-Morelos-Tamaulipas", 6610, 26.1, -98.3], ["Colima", 540, 19.2, -103.7], ["Chihuahua-Sonora", 5270, 31.7, -106.5],
  ["Distrito Federal", 8610, 19.4, -99.1], ["Durango", 1450, 24, -104.7], ["Guanajuato", 4660, 21.1, -101.7],
  ["Guerrero", 3080, 16.9, -99.9], ["Hidalgo", 2240, 20.1, -98.7], ["Jalisco", 6320, 20.7, -103.3],
  ["Mexico State", 13100, 19.6, -99], ["Michoacan", 3990, 19.7, -101.2], ["Nuevo Leon", 3830, 25.7, -100.3],
  ["Oaxaca", 3440, 17.1, -96.7], ["Puebla", 5080, 19, -98.2], ["Queretaro", 1400, 20.6, -100.4],
  ["San Luis Potosi", 2300, 22.2, -101], ["Sinaloa", 2540, 24.8, -107.4], ["Tabasco", 1890, 18, -92.9],
  ["Tlaxcala", 960, 19.3, -98.2], ["Veracruz", 6910, 19.2, -96.2], ["Zacatecas", 1350, 23.2, -102.9],
];
const US = [
  ["California", 33870, 34.1, -118.4],
  ["Texas", 20850, 29.8, -95.4],
  ["Illinois", 12420, 41.8, -87.7],
  ["Other US", undefined, 39.8, -104.9],
];
const places = (country, list) =>
  list.map(([name, thousands, ...position]) => [name, country, thousands ? thousands * 1000 : "", ...position]);

// Each at the Mexican town opposite. El Centro takes in Yuma, and Del Rio takes in Marfa (footnote 32).
const CROSSINGS = [
  ["San Diego", 32.5, -117],
  ["El Centro", 32.6, -115.5],
  ["Tucson", 31.3, -110.9],
  ["El Paso", 31.7, -106.5],
  ["Del Rio", 28.7, -100.5],
  ["Laredo", 27.5, -99.5],
  ["Rio Grande Valley", 26.1, -98.3],
];

// Border Patrol agents at those crossings, to the nearest ten.
const AGENTS = {
  1992: [1010, 410, 300, 630, 420, 360, 420],
  1993: [990, 380, 290, 610, 430, 350, 390],
  1994: [1290, 380, 280, 640, 430, 340, 390],
  1995: [1430, 380, 410, 750, 530, 420, 470],
  1996: [1960, 360, 700, 840, 540, 420, 510],
  1997: [2280, 420, 880, 920, 610, 450, 760],
  1998: [2270, 610, 1010, 970, 750, 630, 1110],
  1999: [2140, 650, 1330, 960, 780, 680, 1170],
  2000: [2050, 820, 1550, 1040, 950, 810, 1370],
  2001: [2000, 910, 1690, 1090, 1090, 920, 1450],
  2002: [1810, 1010, 1630, 1120, 1220, 970, 1480],
  2003: [1970, 1110, 1840, 1190, 1180, 1020, 1520],
  2004: [1650, 1060, 2100, 1090, 1170, 980, 1440],
};
// Before 1992 only the whole border's total is known, and it is shared out as in that year.
for (const [year, total] of Object.entries({ 1980: 1975, 1990: 3160 })) {
  AGENTS[year] = AGENTS[1992].map((agents) => Math.round((agents * total) / 3555));
}

// Tables A4 to A6.
const WAGES = [
  [1989, -4.32, 2.9, -0.28, 0.78, 0, 1.12, 1.74, 2.96, 5.6],
  [1992, -4.02, 2.42, -0.23, 0.57, 0, 0.98, 1.76, 2.93, 6.41],
  [1994, -3.48, 1.92, -0.15, 0.4, 0, 0.91, 1.6, 3.23, 7.61],
  [1995, -1.97, 1.58, -0.16, 0.02, 0, 0.49, 1.14, 1.57, 3.28],
  [1996, -1.62, 1.31, -0.13, 0.008, 0, 0.46, 1.03, 1.35, 2.84],
  [1997, -1.91, 1.41, -0.14, 0.02, 0, 0.45, 1.08, 1.53, 3.03],
  [1998, -1.66, 1.35, -0.13, 0.08, 0, 0.46, 1.07, 1.4, 2.93],
  [1999, -1.43, 1.21, -0.12, 0.08, 0, 0.42, 0.98, 1.25, 2.84],
  [2000, -1.82, 1.45, -0.15, 0.18, 0, 0.52, 1.11, 1.47, 3.19],
  [2001, -1.74, 1.43, -0.14, 0.21, 0, 0.53, 1.11, 1.46, 3.17],
  [2002, -1.63, 1.39, -0.14, 0.22, 0, 0.51, 1.08, 1.41, 3.16],
  [2003, -1.53, 1.34, -0.13, 0.19, 0, 0.48, 1.02, 1.34, 3.08],
  [2004, -1.37, 1.29, -0.13, 0.15, 0, 0.46, 0.95, 1.26, 2.87],
];

export const CHOICE_TABLES = {
  "mexico-choice-parameters": ["parameter,value,se,basis,source", ...PARAMETERS],
  "mexico-choice-places": [
    "place,country,population,latitude,longitude",
    ...places("origin", MEXICO),
    ...places("abroad", US),
  ],
  "mexico-choice-crossings": ["crossing,latitude,longitude", ...CROSSINGS],
  "mexico-choice-enforcement": [
    "crossing,year,value",
    ...CROSSINGS.flatMap(([name], at) => Object.entries(AGENTS).map(([year, agents]) => [name, year, agents[at]])),
  ],
  "mexico-choice-wages": [
    ["year,constant,age,age_squared,male", ...EDUCATION.map((group) => `education_${group}`)],
    ...WAGES,
  ],
};
