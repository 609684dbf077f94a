// The paper's algorithms as they are printed: an object a person, three real draws, and no code of the model's.
import seedrandom from "seedrandom";

const sum = (values) => values.reduce((all, value) => all + value, 0);

export function naiveRun(settings, seed) {
  const { size, steps, weights, readings, income, cost } = settings;
  const random = seedrandom(`naive ${seed}`);
  const normal = (mean, sd) => mean + sd * Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  const pick = (items) => items[Math.floor(random() * items.length)];
  const regions = ["rural", "urban", "newYork"];
  const paid = { ...income, newYork: income.newYork * (readings.newYorkPay === "monthly" ? 1 : 12) };
  const compared = readings.newYorkPay === "comparedMonthly" ? income : paid;
  const sendsTo = { rural: [], urban: ["rural"], newYork: ["rural", "urban"] };
  const price = (from, to) =>
    from === to ? 0 : to === "newYork" ? cost.departure : from === "newYork" ? cost.return : 0;

  const people = [];
  while (people.length < size) {
    const drawn = normal(settings.familySize.mean, settings.familySize.sd);
    const members = Math.max(1, readings.familyRounding === "up" ? Math.ceil(drawn) : Math.round(drawn));
    const family = [];
    while (family.length < members && people.length + family.length < size) {
      family.push({ family, region: "rural", wealth: random() * settings.startingWealth, received: 0 });
    }
    people.push(...family);
  }

  function choose(person, inTowns) {
    const kinIn = (region) => person.family.filter((one) => one.region === region).length;
    const scores = regions.map((region) => {
      if (region === { current: person.region, rural: "rural" }[readings.base]) return 0;
      const F = kinIn(region) / (readings.family === "share" ? person.family.length : kinIn(person.region));
      const Y = compared[region] / compared[person.region];
      const L =
        region === "urban" ? 1 - inTowns / (settings.urbanJobs * size) : Number(readings.unlimitedJobs === "open");
      const C = price(person.region, region) && price(person.region, region) / Math.max(person.wealth, 0);
      return weights.scale * (weights.family * F + weights.income * Y + weights.jobs * L - weights.cost * C);
    });
    const odds = scores.map(Math.exp);
    const roll = () => {
      const dice = random() * sum(odds);
      return dice < odds[0] ? "rural" : dice < odds[0] + odds[1] ? "urban" : "newYork";
    };
    if (settings.draws === 1) return roll();
    const rolls = [roll(), roll(), roll()];
    const mode = rolls.find((one, at) => rolls.indexOf(one) !== at);
    return mode ?? (readings.tie === "stay" ? person.region : pick(regions));
  }

  const result = { migrations: 0, returns: 0, internalMoves: 0, migrationCosts: 0, lostRemittances: 0 };
  function move(person, to) {
    if (to === person.region) return;
    const due = price(person.region, to);
    const payment = readings.shortfall === "debt" ? due : Math.min(due, person.wealth);
    result[to === "newYork" ? "migrations" : person.region === "newYork" ? "returns" : "internalMoves"]++;
    result.migrationCosts += payment;
    Object.assign(person, { region: to, wealth: person.wealth - payment, income: undefined });
  }

  for (let step = 1; step <= steps; step++) {
    for (const person of people) {
      if (person.income === undefined || readings.incomeDrawn === "eachStep") {
        person.income = Math.max(0, normal(paid[person.region], income.spread * paid[person.region]));
      }
      if (readings.order === "algorithm") person.wealth += person.income;
      if (readings.receipts === "nextStep") person.wealth += person.received;
      person.wealth -= settings.consume * Math.max(0, person.wealth);
      person.sent = person.received = 0;
    }
    for (const person of people) {
      const amount = settings.remit * Math.max(0, person.wealth);
      const receiver = pick(
        person.family.filter((one) => sendsTo[person.region].includes(one.region) && one.income < person.income),
      );
      if (!receiver && readings[person.region === "rural" ? "ruralRemittance" : "noReceiver"] === "kept") continue;
      person.wealth -= amount;
      if (receiver) {
        receiver.received += amount;
        person.sent = amount;
      } else result.lostRemittances += amount;
    }
    for (const person of people) {
      if (readings.order === "equation") person.wealth += person.income;
      if (readings.receipts === "sameStep") person.wealth += person.received;
    }
    for (const region of step === steps ? regions : []) {
      const own = people.filter((one) => one.region === region);
      result[`${region} population`] = own.length;
      for (const amount of ["income", "wealth", "sent", "received"]) {
        result[`${region} ${amount}`] = sum(own.map((one) => one[amount])) / own.length;
      }
    }
    let inTowns = people.filter((one) => one.region === "urban").length;
    if (readings.choosing === "together") {
      for (const [at, to] of people.map((person) => choose(person, inTowns)).entries()) move(people[at], to);
    } else {
      for (const person of people) {
        const to = choose(person, inTowns);
        inTowns += Number(to === "urban") - Number(person.region === "urban");
        move(person, to);
      }
    }
  }
  return result;
}
