import { bitOf, countBits, lowestBit, wordOf } from "./bits.js";
import { linkStrength, tieByAge } from "./equations.js";
import { HOME, HOST } from "./land.js";
import { NONE, type World } from "./world.js";

/** What a worker learns from their contacts. Each answer is exact, and avoids going through many links one by one. */
export class Contacts {
  /** The answer of `lookAbroad`: how many contacts are there, and the sum of their wages. */
  countAbroad = 0;
  wagesAbroad = 0;

  /** Sets of all workers, by country: those there, and those who earn there. */
  private readonly living: readonly Int32Array[];
  private readonly earning: readonly Int32Array[];
  /** The staff of the largest firm abroad, whose wages need only be counted. */
  private readonly inLargest: Int32Array;
  private largest = NONE;
  /** The firms of each country, from the best-paying on. */
  private readonly markets: readonly (readonly number[])[];
  /** The employed in that same order, with where each country's and each firm's begin. */
  private readonly ranked: Int32Array;
  private readonly marketStart: Int32Array;
  private readonly firmCursor: Int32Array;
  /** What a link home adds to Eq. 7, by the years since it was made or renewed. */
  private readonly ties: Float64Array;

  constructor(private readonly world: World) {
    const { size, firms, land, network, inputs } = world;
    const set = (): Int32Array => new Int32Array(network.width);
    this.living = [set(), set()];
    this.earning = [set(), set()];
    this.inLargest = set();
    const markets = [HOME, HOST].map((): number[] => []);
    for (const [firm, { patch }] of firms.entries()) {
      markets[land.countryOf(patch)].push(firm);
    }
    this.markets = markets.map((market) => market.sort((a, b) => firms[b].productivity - firms[a].productivity));
    this.ranked = new Int32Array(size);
    this.marketStart = new Int32Array(markets.length + 1);
    this.firmCursor = new Int32Array(firms.length);
    this.ties = new Float64Array(inputs.warmUp + inputs.years.length + 1).map((_, since) =>
      inputs.return.ties === "strength" ? linkStrength(inputs.decay, since) : tieByAge(since),
    );
  }

  /** Notes who lives where. Call it after moves across the border. */
  locate(): void {
    const { world, living, earning } = this;
    for (const set of [...living, ...earning]) set.fill(0);
    for (let worker = 0; worker < world.size; worker++) {
      const country = +world.isAbroad(worker);
      living[country][wordOf(worker)] |= bitOf(worker);
      if (world.wage[worker] > 0) earning[country][wordOf(worker)] |= bitOf(worker);
    }
  }

  /** Notes who works where. Call it once a step, before anyone moves. */
  rank(): void {
    const { markets, firmCursor, marketStart, ranked, inLargest } = this;
    const { employer, size } = this.world;
    firmCursor.fill(0);
    for (let worker = 0; worker < size; worker++) if (employer[worker] !== NONE) firmCursor[employer[worker]]++;
    for (let market = 0, total = 0; market < markets.length; market++) {
      let most = -1;
      for (const firm of markets[market]) {
        const staff = firmCursor[firm];
        if (market === HOST && staff > most) [most, this.largest] = [staff, firm];
        firmCursor[firm] = total;
        total += staff;
      }
      marketStart[market + 1] = total;
    }
    inLargest.fill(0);
    for (let worker = 0; worker < size; worker++) {
      const firm = employer[worker];
      if (firm === NONE) continue;
      ranked[firmCursor[firm]++] = worker;
      if (firm === this.largest) inLargest[wordOf(worker)] |= bitOf(worker);
    }
  }

  lookAbroad(worker: number): void {
    const { network, wage, firmWages } = this.world;
    const { known, filled } = network;
    const { inLargest } = this;
    const abroad = this.living[HOST];
    const earning = this.earning[HOST];
    const row = worker * network.width;
    let count = 0;
    let atLargest = 0;
    let wages = 0;
    for (let at = row, end = row + network.filledCount[worker]; at < end; at++) {
      const word = filled[at];
      const there = known[row + word] & abroad[word];
      if (there === 0) continue;
      const staff = countBits(there & inLargest[word]);
      atLargest += staff;
      count += staff;
      for (let rest = there & ~inLargest[word]; rest !== 0; rest &= rest - 1) {
        count++;
        if (earning[word] & rest & -rest) wages += wage[32 * word + lowestBit(rest)];
      }
    }
    this.countAbroad = count;
    this.wagesAbroad = atLargest === 0 ? wages : wages + atLargest * firmWages[this.largest];
  }

  /** The best-paid contact who earns in a country, or NONE. */
  bestPaid(worker: number, country: number): number {
    const { network, wage } = this.world;
    const { ranked } = this;
    // Someone with many contacts soon meets one among the best paid. For the others it is quicker to ask their own.
    const from = this.marketStart[country];
    const tries = 32 * network.degree[worker] > this.marketStart[country + 1] - from ? network.degree[worker] : 0;
    for (let at = from, end = Math.min(from + tries, this.marketStart[country + 1]); at < end; at++) {
      if (network.knows(worker, ranked[at]) && wage[ranked[at]] > 0) return ranked[at];
    }
    const { known, filled } = network;
    const earning = this.earning[country];
    const row = worker * network.width;
    let best = NONE;
    let most = 0;
    for (let at = row, end = row + network.filledCount[worker]; at < end; at++) {
      const word = filled[at];
      for (let rest = known[row + word] & earning[word]; rest !== 0; rest &= rest - 1) {
        const other = 32 * word + lowestBit(rest);
        if (wage[other] <= most) continue;
        best = other;
        most = wage[other];
      }
    }
    return best;
  }

  /** The contact abroad who has been known longest, or NONE. */
  oldestAbroad(worker: number): number {
    const { network, drawnAs } = this.world;
    const { known, formed, width } = network;
    let [oldest, since] = [NONE, Infinity];
    for (let word = 0; word < width; word++) {
      for (let rest = known[worker * width + word] & this.living[HOST][word]; rest !== 0; rest &= rest - 1) {
        const made = formed.get(worker * width + word, lowestBit(rest));
        const other = 32 * word + lowestBit(rest);
        if (made < since || (made === since && drawnAs[other] < drawnAs[oldest])) [oldest, since] = [other, made];
      }
    }
    return oldest;
  }

  /** The sum in Eq. 7 over a migrant's contacts at home, or a part of it that is already more than `enough`. */
  tiesHome(migrant: number, enough: number): number {
    const { network, step, inputs } = this.world;
    const { known, filled } = network;
    const { ties } = this;
    const atHome = this.living[HOME];
    const isByAge = inputs.return.ties === "linkAge";
    const stamps = (!isByAge && network.together) || network.formed;
    const weakest = ties[(isByAge ? step : Math.min(step, network.life)) - 1];
    const row = migrant * network.width;
    const end = row + network.filledCount[migrant];
    let count = 0;
    for (let at = row; at < end && count * weakest <= enough; at++) {
      count += countBits(known[row + filled[at]] & atHome[filled[at]]);
    }
    if (count * weakest > enough) return count * weakest;
    let sum = 0;
    for (let at = row; at < end && sum <= enough; at++) {
      const word = row + filled[at];
      for (let rest = known[word] & atHome[filled[at]]; rest !== 0; rest &= rest - 1) {
        sum += ties[step - stamps.get(word, lowestBit(rest))];
      }
    }
    return sum;
  }
}
