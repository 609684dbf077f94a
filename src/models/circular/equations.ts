// The rules of Klabunde (2014), "Computational economic modeling of migration", Ruhr Economic Papers 471.

/** Klabunde (2014), Eq. 5: the mean over a worker's contacts abroad, the jobless among them. */
export function expectedWage(sumOfWages: number, contacts: number): number {
  return sumOfWages / contacts;
}

/** Klabunde (2014), the conditions of Eq. 6. Both are strict. */
export function mayDepart(wealth: number, cost: number, expected: number, wage: number): boolean {
  return wealth > cost && expected > wage;
}

function asProbability(value: number): number {
  return Math.min(1, Math.max(0, value));
}

/** Klabunde (2014), Eq. 6: p0 + p1 × gap + p2 × N − p3 + p4. Table 2 gives p1 for a gap in thousands. */
export function departureProbability(
  baseline: number,
  perThousand: number,
  wageGap: number,
  perContact: number,
  contacts: number,
  homePreference: number,
  ageTerm: number,
): number {
  return asProbability(baseline + (perThousand * wageGap) / 1000 + perContact * contacts - homePreference + ageTerm);
}

/** Klabunde (2014), 1/a in Eq. 7. A link made this year is one year old, or the term would be infinite. */
export function tieByAge(yearsSince: number): number {
  return 1 / (yearsSince + 1);
}

/** Klabunde (2014), Eq. 7: q0 + q1 × Σ 1/a + q2, where `ties` is the sum over contacts at home. */
export function returnProbability(baseline: number, perTie: number, ties: number, ageTerm: number): number {
  return asProbability(baseline + perTie * ties + ageTerm);
}

/** Klabunde (2014), Eq. 8, where `productivity` is α. No firm charges its workers. */
export function firmWage(meanWage: number, productivity: number): number {
  return Math.max(0, meanWage + meanWage * productivity);
}

/** Klabunde (2014), section 4, hypothesis 4: relationship capital falls in a straight line from 1. */
export function linkStrength(decay: number, yearsApart: number): number {
  return Math.max(0, 1 - decay * yearsApart);
}

/** Klabunde (2014), sections 6 and 8: the chance of crossing is 1 less enforcement, scaled from `least` to `most`. */
export function crossingProbability(enforcement: number, least: number, most: number, factor: number): number {
  return asProbability(1 - (factor * (enforcement - least)) / (most - least));
}

/**
 * Klabunde (2014), section 6: a skew-normal draw, from a standard exponential and a uniform one. `slant` is the
 * arctangent of the shape α. This is Azzalini's δ|Z0| + √(1 − δ²) Z1 in polar form, which needs a single sine.
 */
export function savingRate(
  location: number,
  scale: number,
  slant: number,
  exponential: number,
  uniform: number,
): number {
  return Math.min(1, location + scale * Math.sqrt(2 * exponential) * Math.sin(slant + Math.PI * (uniform - 0.5)));
}

/** Klabunde (2014), section 5: what a worker would spend in a year. */
export function plannedConsumption(earnings: number, saving: number, minimum: number): number {
  return earnings > 0 ? earnings * (1 - saving) : minimum;
}

/** Klabunde (2014), Table 5: p4 or q2, from terms by the first age of each group. It is 0 below them all. */
export function ageTerm(byAge: Readonly<Record<string, number>>, age: number): number {
  const reached = Object.keys(byAge)
    .map(Number)
    .filter((first) => first <= age);
  return reached.length === 0 ? 0 : byAge[Math.max(...reached)];
}
