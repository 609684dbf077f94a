export const rate = (value: number, more = {}) => ({ rows: [{ rate: value, ...more }], per: 1 });

export const moves = (there: number, back: number) => ({
  rows: [
    { from: "a", to: "b", rate: there },
    { from: "b", to: "a", rate: back },
  ],
  per: 1,
});

export const weddings = (marriage: number, divorce: number) => ({
  rows: [
    { from: "NM", to: "M", age: 18, rate: marriage },
    { from: "M", to: "D", age: 18, rate: divorce },
  ],
  per: 1,
});

export const LINKED = { marriageMarket: {}, households: {} };

/** A small cohort with ordinary rates, but for those given. */
export const cohortWith = (rates: object, cohort = {}) => ({
  start: 2000,
  end: 2030,
  states: { job: ["a", "b", "c"], marital: ["NM", "M", "D", "W"] },
  population: { cohort: { size: 60, ...cohort } },
  rates: {
    death: rate(0.02),
    birth: rate(0.06, { age: "15-49" }),
    job: moves(0.1, 0.1),
    marital: weddings(0.1, 0.02),
    ...rates,
  },
});
