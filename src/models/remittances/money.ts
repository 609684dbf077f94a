import { canReceive, outlay } from "./equations.js";
import { meanIncomes, NEW_YORK, RURAL } from "./inputs.js";
import type { People } from "./people.js";
import type { RandomStream } from "./random-stream.js";
import type { Settings } from "./schema.js";

interface Earnings {
  readonly wages: number;
  readonly consumption: number;
}

interface Transfers {
  readonly fromNewYork: number;
  readonly fromTowns: number;
  readonly lost: number;
  /** Everyone's wealth afterwards, with remittances that are still on their way. */
  readonly capital: number;
}

/** Rehm and Naqvi (2013), Algorithm 1: earn, then consume. */
export function earnAndConsume(people: People, settings: Settings, random: RandomStream): Earnings {
  const { size, region, isNewcomer, wealth, income, received } = people;
  const { consume, readings } = settings;
  const { spread } = settings.income;
  const means = Float64Array.from(meanIncomes(settings).paid);
  const isRedrawn = readings.incomeDrawn === "eachStep";
  const isPaidFirst = readings.order === "algorithm";
  const isDelayed = readings.receipts === "nextStep";
  let wages = 0;
  let consumption = 0;
  for (let person = 0; person < size; person++) {
    if (isRedrawn || isNewcomer[person] === 1) {
      income[person] = means[region[person]] * Math.max(0, 1 + spread * random.normal(person));
    }
    const held = wealth[person] + (isPaidFirst ? income[person] : 0) + (isDelayed ? received[person] : 0);
    const consumed = outlay(held, consume);
    wealth[person] = held - consumed;
    wages += income[person];
    consumption += consumed;
  }
  return { wages, consumption };
}

/** Rehm and Naqvi (2013), Algorithm 1 and §3.2: remit to one relative at random. Nobody passes on this step's receipts. */
export function remit(people: People, settings: Settings, random: RandomStream): Transfers {
  const { families, firstOf, region, wealth, income, sent, received } = people;
  const { remit: propensity, readings } = settings;
  const isLost = readings.noReceiver === "lost";
  const isLostInCountry = readings.ruralRemittance === "lost";
  const isPaidLast = readings.order === "equation";
  const isDelayed = readings.receipts === "nextStep";
  const receivers = new Int32Array(256);
  let fromNewYork = 0;
  let fromTowns = 0;
  let lost = 0;
  let capital = 0;
  sent.fill(0);
  received.fill(0);
  for (let family = 0; family < families; family++) {
    const first = firstOf[family];
    const end = firstOf[family + 1];
    for (let person = first; person < end; person++) {
      const from = region[person];
      const amount = outlay(wealth[person], propensity);
      let count = 0;
      for (let relative = from === RURAL ? end : first; relative < end; relative++) {
        receivers[count] = relative;
        count += +canReceive(from, income[person], region[relative], income[relative]);
      }
      if (count > 0) {
        received[receivers[(random.uniform(person) * count) | 0]] += amount;
        sent[person] = amount;
        wealth[person] -= amount;
        if (from === NEW_YORK) fromNewYork += amount;
        else fromTowns += amount;
      } else if (from === RURAL ? isLostInCountry : isLost) {
        wealth[person] -= amount;
        lost += amount;
      }
    }
    for (let person = first; person < end; person++) {
      wealth[person] += (isPaidLast ? income[person] : 0) + (isDelayed ? 0 : received[person]);
      capital += wealth[person] + (isDelayed ? received[person] : 0);
    }
  }
  return { fromNewYork, fromTowns, lost, capital };
}
