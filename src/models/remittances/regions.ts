import type { ResultTable } from "../../tables/results.js";
import { ClusterSums, type Estimate } from "../jackknife.js";
import { REGIONS, RURAL, URBAN } from "./inputs.js";
import type { People } from "./people.js";

const AMOUNTS = ["income", "wealth", "sent", "received"] as const;
type Amount = (typeof AMOUNTS)[number];

// A region's sums are its people, then for each amount the sum, the sum of squares and the people who have any.
const WIDTH = 1 + 3 * AMOUNTS.length;
const PEOPLE = 3 * WIDTH;
const FAMILIES = PEOPLE + 1;
const sumAt = (region: number, amount: Amount): number => region * WIDTH + 1 + 3 * AMOUNTS.indexOf(amount);
const meanOf = (sums: Float64Array, region: number, amount: Amount, offset = 0): number =>
  sums[sumAt(region, amount) + offset] / sums[region * WIDTH];

/** Rehm and Naqvi (2013), Table 4. Means are over all of a region's residents, with those who send or receive nothing. */
export class RegionalSummary {
  private readonly sums: ClusterSums;

  constructor(
    people: People,
    private readonly represents: number,
  ) {
    const { families, firstOf, region } = people;
    const columns = AMOUNTS.map((amount) => people[amount]);
    this.sums = new ClusterSums(families, FAMILIES + 1);
    for (let family = 0; family < families; family++) {
      const sums = this.sums.of(family);
      sums[FAMILIES]++;
      for (let person = firstOf[family]; person < firstOf[family + 1]; person++) {
        let at = region[person] * WIDTH;
        sums[PEOPLE]++;
        sums[at++]++;
        for (const column of columns) {
          sums[at++] += column[person];
          sums[at++] += column[person] ** 2;
          sums[at++] += +(column[person] > 0);
        }
      }
    }
  }

  peopleIn(families: number): Estimate {
    return this.sums.estimate((sums) => (families * sums[PEOPLE]) / sums[FAMILIES]);
  }

  population(region: number): Estimate {
    return this.sums.estimate((sums) => (this.represents * sums[region * WIDTH]) / sums[PEOPLE]);
  }

  mean(region: number, amount: Amount): Estimate {
    return this.sums.estimate((sums) => meanOf(sums, region, amount));
  }

  sd(region: number, amount: Amount): Estimate {
    return this.sums.estimate((sums) =>
      Math.sqrt(Math.max(0, meanOf(sums, region, amount, 1) - meanOf(sums, region, amount) ** 2)),
    );
  }

  /** Rural less urban mean wealth (§4.2). */
  wealthGap(): Estimate {
    return this.sums.estimate((sums) => meanOf(sums, RURAL, "wealth") - meanOf(sums, URBAN, "wealth"));
  }

  table(): ResultTable {
    const rows = REGIONS.flatMap((name, region) => [
      { region: name, measure: "population", ...this.population(region) },
      ...AMOUNTS.flatMap((amount) => [
        { region: name, measure: amount, ...this.mean(region, amount) },
        { region: name, measure: `${amount}Sd`, ...this.sd(region, amount) },
        { region: name, measure: `${amount}Any`, ...this.sums.estimate((sums) => meanOf(sums, region, amount, 2)) },
      ]),
    ]);
    const gap = { region: "ruralLessUrban", measure: "wealth", ...this.wealthGap() };
    return { columns: ["region", "measure", "value", "se"], rows: [...rows, gap] };
  }
}

/** The percentage of people who live in a region now. */
export function percentIn({ families, firstOf, region }: People, place: number): Estimate {
  const sums = new ClusterSums(families, 2);
  for (let family = 0; family < families; family++) {
    for (let person = firstOf[family]; person < firstOf[family + 1]; person++) {
      sums.of(family)[+(region[person] === place)]++;
    }
  }
  return sums.estimate(([elsewhere, there]) => (100 * there) / (elsewhere + there));
}
