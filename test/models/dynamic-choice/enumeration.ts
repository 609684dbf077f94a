// Lessem's (2017) equations as she writes them: every choice listed, every state recursed into. It imports nothing.
const EULER = 0.5772156649015329;
const sum = (values) => values.reduce((total, value) => total + value, 0);
const logSum = (values) => Math.max(...values) + Math.log(sum(values.map((v) => Math.exp(v - Math.max(...values)))));

function remembered(work) {
  const known = new Map();
  return (...args) => {
    const key = args.join();
    if (!known.has(key)) known.set(key, work(...args));
    return known.get(key);
  };
}

function valueIn(series, year) {
  if (typeof series === "number") return series;
  const years = Object.keys(series).map(Number);
  const before = years.findLast((given) => given <= year) ?? years[0];
  const after = years.find((given) => given >= year) ?? years.at(-1);
  return (
    series[before] + (after > before ? ((series[after] - series[before]) * (year - before)) / (after - before) : 0)
  );
}

/** A spouse is `null`, or `[abroad, legal]`. Gives each choice `{ to, crossing, logChance }` in a state. */
export function enumerate(corridor, household, type) {
  const { parameters: p, whatIf, places, origins } = corridor;
  const isCouple = Boolean(household.male && household.female);
  const lastYear = Math.max(...Object.values(household).map(({ born }) => born)) + corridor.lastAge;
  const abroad = (place) => place >= origins;
  const other = (sex) => (sex === "male" ? "female" : "male");
  const unchanged = { originWages: 1, originWagesAway: 1, abroadWages: 1, enforcement: 1, equalisingEnforcement: 0 };
  const baseline =
    isCouple && whatIf.wives === "held" && enumerate({ ...corridor, whatIf: unchanged }, household, type);

  function regression(prefix, sex, age) {
    const { education, familyAbroad } = household[sex];
    const byAge = p[`${prefix}_age`] * age + p[`${prefix}_age_squared`] * age ** 2;
    const traits = p[`${prefix}_male`] * (sex === "male") + p[`${prefix}_family`] * familyAbroad;
    return byAge + traits + p[`${prefix}_education_${corridor.education[education]}`];
  }

  // Eqs. 14 to 17.
  function wage(sex, year, place, legal) {
    const { born, education, home } = household[sex];
    const age = (year - born) / 10;
    if (abroad(place)) {
      const kind = legal ? "legal_wage" : "unauthorised_wage";
      const own = p[`${kind}_constant`] + regression(kind, sex, age) + type.match[sex] * p[`${kind}_match`];
      return whatIf.abroadWages * (own + places[place].wageEffect + p.abroad_wage_shift);
    }
    const beta = corridor.originWages;
    const terms = [beta.constant, beta.age, beta.ageSquared, beta.male, beta.education[education]];
    const fitted = sum([1, age, age ** 2, sex === "male", 1].map((x, at) => x * valueIn(terms[at], year)));
    const usual =
      (fitted + places[place].wageEffect) * whatIf.originWages * (place === home ? 1 : whatIf.originWagesAway);
    return (1 - p.crisis_chance) * usual + p.crisis_chance * (1 - p.crisis_drop) * usual;
  }

  // Eq. 28.
  function utility(sex, year, place, legal, spouseAbroad) {
    const { home, familyAbroad } = household[sex];
    const earned = sex === "female" && !type.womanWorks ? 0 : p.wage_weight * wage(sex, year, place, legal);
    const together = spouseAbroad === abroad(place) ? p[sex === "male" ? "with_spouse_men" : "with_spouse_women"] : 0;
    return earned + p.home_bias * (place === home) + p.family_abroad * (familyAbroad && abroad(place)) + together;
  }

  // Section 8.2, by bisection on the cost to which the cheapest crossings are raised.
  const borderCosts = remembered((year) => {
    const patrols = corridor.enforcement.map((s) => (valueIn(s, year) * p.patrol_hours * whatIf.enforcement) / 1e4);
    const costs = corridor.crossings.map(
      (name, k) => p[`crossing_${name.toLowerCase()}`] + p.enforcement_cost * patrols[k],
    );
    const budget = p.enforcement_cost * whatIf.equalisingEnforcement * sum(patrols);
    if (budget <= 0)
      return costs.map((cost, k) => cost + p.enforcement_cost * whatIf.equalisingEnforcement * patrols[k]);
    let [low, high] = [Math.min(...costs), Math.min(...costs) + budget];
    for (let step = 0; step < 80; step++) {
      const level = (low + high) / 2;
      if (sum(costs.map((cost) => Math.max(0, level - cost))) > budget) high = level;
      else low = level;
    }
    return costs.map((cost) => Math.max(cost, low));
  });

  // Eqs. 23 to 27.
  function cost(sex, year, from, { to, crossing }) {
    if (to === from) return 0;
    const kind = abroad(to) ? "entry" : abroad(from) ? "return" : "internal";
    const { born, education } = household[sex];
    let total = p[`${kind}_fixed_${sex === "male" ? "men" : "women"}`] + p[`${kind}_age`] * (year - born);
    total += (p[`${kind}_population`] * (places[to].population ?? p.pooled_population)) / 1e5;
    if (abroad(to)) {
      total += (p.entry_railway * places[from].railway) / 1000 + p.entry_shift;
      total += p[`entry_education_${corridor.education[education]}`];
    }
    if (crossing === undefined) return total + (p[`${kind}_distance`] * corridor.miles[from][to]) / 1000;
    const miles = corridor.milesToCrossing[from][crossing] + corridor.milesToCrossing[to][crossing];
    return total + (p.unauthorised_distance * miles) / 1000 + p.unauthorised_fixed + borderCosts(year)[crossing];
  }

  // Eq. 1, with the limits of section 6.
  function choiceSet(sex, from, legal, spouse) {
    return places.flatMap((_, to) => {
      if (!abroad(to)) return [{ to }];
      if (!type.mover || (sex === "female" && spouse && !spouse[0])) return [];
      if (abroad(from)) return to === from ? [{ to }] : [];
      return legal ? [{ to }] : corridor.crossings.map((_, crossing) => ({ to, crossing }));
    });
  }

  const hazard = (kind, sex, year, more = 0) =>
    Math.min(1, Math.max(0, p[`${kind}_base`] + regression(kind, sex, year - household[sex].born) + more));
  const either = (chance) => [
    [true, chance],
    [false, 1 - chance],
  ];
  const statuses = (sex, year, legal) => (legal ? [[true, 1]] : either(hazard("legalisation", sex, year)));
  const mean = (outcomes, value) => sum(outcomes.map(([outcome, chance]) => chance && chance * value(outcome)));

  /** Where the spouse of someone in `place` will choose to be, having been abroad or not. */
  function spouseCountries(sex, year, place, legal, [wasAbroad, spouseLegal]) {
    const from = wasAbroad ? (abroad(place) ? place : origins) : household[other(sex)].home;
    const theirs = choices(other(sex), year, from, spouseLegal, [abroad(place), legal]);
    // They miss one by a rounding error, which large values would magnify.
    const total = sum(theirs.map(({ logChance }) => Math.exp(logChance)));
    return theirs.map(({ to, logChance }) => [abroad(to), Math.exp(logChance) / total]);
  }

  // Eqs. 3, 8, 9, 12 and 13.
  const valueOfPlace = remembered((sex, year, place, legal, spouse) => {
    const future = (value) => (year === lastYear ? 0 : p.discount * mean(statuses(sex, year, legal), value));
    const later = (nextLegal, nextSpouse) => expected(sex, year + 1, place, nextLegal, nextSpouse);
    if (!spouse) {
      const weds = isCouple ? hazard("marriage", sex, year, abroad(place) * p.marriage_abroad) : 0;
      const wed = (z) => mean(either(abroad(place) * p.marriage_spouse_abroad), (away) => later(z, [away, false]));
      return utility(sex, year, place, legal) + future((z) => mean(either(weds), (m) => (m ? wed(z) : later(z, null))));
    }
    const futureOfBoth = (value) => future((z) => mean(statuses(other(sex), year, spouse[1]), (zs) => value(z, zs)));
    if (sex === "male") {
      return mean(
        spouseCountries(sex, year, place, legal, spouse),
        (away) => utility(sex, year, place, legal, away) + futureOfBoth((z, zs) => later(z, [away, zs])),
      );
    }
    const withHim = (z, zs) =>
      mean(spouseCountries(sex, year + 1, place, z, [spouse[0], zs]), (away) => later(z, [away, zs]));
    return utility(sex, year, place, legal, spouse[0]) + futureOfBoth(withHim);
  });

  const valued = remembered((sex, year, from, legal, spouse) =>
    choiceSet(sex, from, legal, spouse).map((choice) => ({
      ...choice,
      value: valueOfPlace(sex, year, choice.to, legal, spouse) - cost(sex, year, from, choice),
    })),
  );

  // Eqs. 5 and 10.
  const expected = remembered((...state) => logSum(valued(...state).map(({ value }) => value)) + EULER);

  // Eqs. 6 and 11.
  function choices(sex, ...state) {
    if (baseline && sex === "female") return baseline(sex, ...state);
    const total = expected(sex, ...state) - EULER;
    return valued(sex, ...state).map(({ to, crossing, value }) => ({ to, crossing, logChance: value - total }));
  }
  return choices;
}
