/** A cohort that falls ill at a constant rate, and whose deaths do not depend on that. */
export const ILLNESS = {
  start: 2000,
  end: 2040,
  population: { cohort: { size: 500 } },
  states: { health: ["well", "ill"] },
  rates: { death: [{ rate: 0.01 }], health: [{ from: "well", to: "ill", rate: 0.02 }] },
  adjust: { policy: { rate: "health", multiply: 1 } },
};

export const TABLES = {
  health: {
    by: ["sex", { age: [0, 10, 20] }],
    totals: true,
    measures: {
      healthy: "years(health == 'well')",
      incidence: "events('health', to == 'ill') / years(health == 'well')",
    },
  },
  overall: { measures: { healthy: "years(health == 'well') / entrants()" } },
  course: { by: [{ year: 10 }, "health"], measures: { lived: "years()" } },
};

/** The exact years that a person lives well, where the rate of falling ill is multiplied by `risk`. */
export function healthyYears(risk: number) {
  const leaving = 0.01 + 0.02 * risk;
  return (1 - Math.exp(-40 * leaving)) / leaving;
}
