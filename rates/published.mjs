// Published summary figures for Senegal, from which make.mjs builds the tables.

/**
 * UN World Population Prospects 2019, medium variant, for the five years from `year`. The mean age of childbearing and
 * its standard deviation are worked out from the UN's five-year rates.
 */
export const PERIODS = [
  { year: 1950, tfr: 6.8, meanAge: 28.64, spread: 7.85, e0: { female: 36.12, male: 34.82 } },
  { year: 1955, tfr: 6.9, meanAge: 28.89, spread: 7.97, e0: { female: 38.22, male: 36.76 } },
  { year: 1960, tfr: 7.1, meanAge: 29.16, spread: 8.08, e0: { female: 39.41, male: 37.84 } },
  { year: 1965, tfr: 7.25, meanAge: 29.42, spread: 8.17, e0: { female: 39.28, male: 37.58 } },
  { year: 1970, tfr: 7.25, meanAge: 29.6, spread: 8.2, e0: { female: 41.9, male: 39.96 } },
  { year: 1975, tfr: 7.25, meanAge: 29.75, spread: 8.19, e0: { female: 47.68, male: 45.37 } },
  { year: 1980, tfr: 7.25, meanAge: 29.91, spread: 8.15, e0: { female: 52.66, male: 49.93 } },
  { year: 1985, tfr: 6.7, meanAge: 30.08, spread: 8.08, e0: { female: 57.62, male: 54.52 } },
  { year: 1990, tfr: 6.2, meanAge: 30.17, spread: 7.98, e0: { female: 59.2, male: 56 } },
  { year: 1995, tfr: 5.7, meanAge: 30.08, spread: 7.85, e0: { female: 58.76, male: 55.73 } },
  { year: 2000, tfr: 5.25, meanAge: 29.92, spread: 7.72, e0: { female: 60.55, male: 57.27 } },
  { year: 2005, tfr: 5.1, meanAge: 29.91, spread: 7.65, e0: { female: 63.92, male: 61.08 } },
  { year: 2010, tfr: 5, meanAge: 30.15, spread: 7.66, e0: { female: 67.52, male: 63.82 } },
  { year: 2015, tfr: 4.65, meanAge: 30.26, spread: 7.63, e0: { female: 69.42, male: 65.32 } },
  { year: 2020, tfr: 4.3419, meanAge: 30.42, spread: 7.62, e0: { female: 70.88, male: 66.64 } },
  { year: 2025, tfr: 4.0697, meanAge: 30.57, spread: 7.6, e0: { female: 72.17, male: 67.76 } },
  { year: 2030, tfr: 3.828, meanAge: 30.71, spread: 7.58, e0: { female: 73.29, male: 68.72 } },
  { year: 2035, tfr: 3.6185, meanAge: 30.83, spread: 7.56, e0: { female: 74.29, male: 69.58 } },
  { year: 2040, tfr: 3.4246, meanAge: 30.93, spread: 7.53, e0: { female: 75.22, male: 70.39 } },
  { year: 2045, tfr: 3.2581, meanAge: 31.02, spread: 7.49, e0: { female: 76.06, male: 71.17 } },
  { year: 2050, tfr: 3.1086, meanAge: 31.1, spread: 7.45, e0: { female: 76.85, male: 71.94 } },
  { year: 2055, tfr: 2.9852, meanAge: 31.16, spread: 7.4, e0: { female: 77.59, male: 72.7 } },
  { year: 2060, tfr: 2.8656, meanAge: 31.21, spread: 7.34, e0: { female: 78.29, male: 73.46 } },
  { year: 2065, tfr: 2.7604, meanAge: 31.24, spread: 7.28, e0: { female: 78.99, male: 74.27 } },
  { year: 2070, tfr: 2.6577, meanAge: 31.27, spread: 7.21, e0: { female: 79.65, male: 75.07 } },
  { year: 2075, tfr: 2.5703, meanAge: 31.28, spread: 7.14, e0: { female: 80.31, male: 75.89 } },
  { year: 2080, tfr: 2.4823, meanAge: 31.29, spread: 7.06, e0: { female: 80.93, male: 76.74 } },
  { year: 2085, tfr: 2.398, meanAge: 31.28, spread: 6.97, e0: { female: 81.54, male: 77.58 } },
  { year: 2090, tfr: 2.3174, meanAge: 31.27, spread: 6.88, e0: { female: 82.13, male: 78.43 } },
  { year: 2095, tfr: 2.2437, meanAge: 31.25, spread: 6.79, e0: { female: 82.72, male: 79.3 } },
];

/** Boys per girl at birth; the same source. */
export const SEX_RATIO = 1.036;

/** Thousands of people in the broad age groups that start at `BROAD_AGES`; the same source. */
export const BROAD_AGES = [0, 15, 30, 45, 65];
export const POPULATIONS = [
  { year: 1980, female: [1282.6, 703.1, 408.3, 312.2, 81.0], male: [1303.6, 705.8, 412.0, 307.2, 67.5] },
  { year: 1985, female: [1513.8, 817.6, 459.1, 352.8, 99.1], male: [1541.0, 813.9, 447.1, 344.7, 82.0] },
  { year: 1990, female: [1745.5, 983.0, 531.7, 397.9, 122.2], male: [1779.6, 979.2, 504.0, 382.0, 101.4] },
  { year: 1995, female: [1970.6, 1186.8, 631.1, 443.5, 147.5], male: [2010.7, 1175.8, 588.9, 412.3, 123.0] },
  { year: 2000, female: [2168.0, 1404.7, 737.2, 502.4, 172.0], male: [2212.4, 1361.9, 653.8, 443.5, 142.0] },
  { year: 2005, female: [2400.6, 1619.8, 880.1, 575.1, 197.1], male: [2450.7, 1565.5, 757.4, 483.9, 159.9] },
  { year: 2010, female: [2726.4, 1830.1, 1054.6, 670.8, 223.9], male: [2789.5, 1778.0, 886.3, 542.3, 176.2] },
  { year: 2015, female: [3129.1, 2037.5, 1265.8, 800.5, 255.9], male: [3208.7, 1987.7, 1071.6, 631.2, 190.4] },
  { year: 2020, female: [3518.3, 2298.3, 1490.1, 963.0, 303.5], male: [3613.2, 2290.1, 1303.2, 747.4, 216.9] },
];

/** Singulate mean ages at marriage. UN World Marriage Data 2019. */
export const SINGULATE_MEAN_AGES = [
  { year: 1970, female: 18.6, male: 28.7 },
  { year: 2000, female: 21.5, male: 29.7 },
  { year: 2010, female: 21.6, male: 30.0 },
  { year: 2017, female: 22.2, male: 30.6 },
];

/** The percentage employed in 2019, in five-year age groups from 15–19 to 60–64. ILOSTAT. */
export const EMPLOYED = {
  female: [13.1, 23.4, 35.1, 43.6, 51.3, 54.3, 61.7, 55.4, 50.1, 42.6],
  male: [31.7, 49.8, 66.9, 79.6, 87.9, 86.0, 85.7, 82.3, 77.6, 67.0],
};
