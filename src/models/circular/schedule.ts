// One step of Klabunde (2014), section 5. Within a stage everybody decides on the world as the stage found it, so the
// order of workers never matters.
import { IntList } from "../../engine/lists.js";
import { exponential, streamOf } from "../../engine/random.js";
import { Contacts } from "./contacts.js";
import {
  departureProbability,
  expectedWage,
  mayDepart,
  plannedConsumption,
  returnProbability,
  savingRate,
} from "./equations.js";
import type { YearInputs } from "./inputs.js";
import { HOST } from "./land.js";
import { NONE, type World } from "./world.js";

const SAVING_SIZE = streamOf("saving size");
const SAVING_ANGLE = streamOf("saving angle");
const DEPARTURE = streamOf("departure");
const BORDER = streamOf("border");
const DESTINATION = streamOf("destination");
const SEARCH = streamOf("job search");
const RETURN = streamOf("return");

/** What happened in one step. */
export class Flows {
  migrations = 0;
  failedMigrations = 0;
  returns = 0;
  wages = 0;
  consumption = 0;
  departureCosts = 0;
  returnCosts = 0;
  /** The saving rates drawn: how many, how many below zero, their sum and their sum of squares. */
  savers = 0;
  dissavers = 0;
  savingSum = 0;
  savingSquares = 0;
}

export class Schedule {
  private readonly contacts: Contacts;
  private readonly joinedEarner: Uint8Array;
  private readonly movers = new IntList();
  private readonly targets = new IntList();

  constructor(private readonly world: World) {
    this.contacts = new Contacts(world);
    this.joinedEarner = new Uint8Array(world.size);
  }

  /** The set-up's links are those of the first step, since nobody moves between the two. It adds to `flows`. */
  step(year: YearInputs, allowsMigration: boolean, flows = new Flows()): Flows {
    const { world } = this;
    world.step++;
    world.network.link(world.patch, world.step);
    world.network.weaken(world.step);
    // Last year's earnings are spent before this year's wages replace them.
    this.consume(year, flows);
    world.setWages(year);
    this.contacts.locate();
    this.contacts.rank();
    if (allowsMigration) this.depart(year, flows);
    this.searchForJobs();
    this.hire();
    if (allowsMigration) this.goHome(year, flows);
    return flows;
  }

  private consume({ meanWage }: YearInputs, flows: Flows): void {
    const { world } = this;
    const { wage, wealth, key } = world;
    const { location, scale, shape, debt } = world.inputs.saving;
    const slant = Math.atan(shape);
    const [atHome, abroad] = world.inputs.countries.map((one, country) => one.minimumConsumption * meanWage[country]);
    for (let worker = 0; worker < world.size; worker++) {
      const earnings = wage[worker];
      let saving = 0;
      if (earnings > 0) {
        const size = exponential(key.high, key.low, SAVING_SIZE, world.drawOf(worker));
        saving = savingRate(location, scale, slant, size, world.uniform(worker, SAVING_ANGLE));
        flows.savers++;
        flows.dissavers += +(saving < 0);
        flows.savingSum += saving;
        flows.savingSquares += saving * saving;
      }
      const means = wealth[worker] + earnings;
      const planned = plannedConsumption(earnings, saving, world.isAbroad(worker) ? abroad : atHome);
      const consumed = debt ? planned : Math.min(planned, means);
      wealth[worker] = means - consumed;
      flows.wages += earnings;
      flows.consumption += consumed;
    }
  }

  private wantsToLeave(worker: number, year: YearInputs): boolean {
    const { world } = this;
    if (!(world.wealth[worker] > year.departureCost)) return false;
    const rules = world.inputs.departure;
    this.contacts.lookAbroad(worker);
    const { countAbroad: contacts, wagesAbroad: sumOfWages } = this.contacts;
    if (contacts === 0 && rules.withoutContacts === "stay") return false;
    const expected = contacts === 0 ? year.meanWage[HOST] : expectedWage(sumOfWages, contacts);
    const wage = world.wage[worker];
    if (!mayDepart(world.wealth[worker], year.departureCost, expected, wage)) return false;
    const probability = departureProbability(
      rules.baseline,
      world.trips[worker] === 0 ? rules.perThousandFirst : rules.perThousandLater,
      expected - wage,
      rules.perContact,
      contacts,
      world.homePreference[worker],
      year.departureAgeTerm,
    );
    return world.uniform(worker, DEPARTURE) < probability;
  }

  private depart(year: YearInputs, flows: Flows): void {
    const { world } = this;
    const movers = this.movers.clear();
    const targets = this.targets.clear();
    for (let worker = 0; worker < world.size; worker++) {
      if (world.isAbroad(worker) || !this.wantsToLeave(worker, year)) continue;
      const crosses = world.uniform(worker, BORDER) < year.crossing;
      if (crosses || world.inputs.failuresPay) {
        world.wealth[worker] -= year.departureCost;
        flows.departureCosts += year.departureCost;
      }
      if (!crosses) {
        flows.failedMigrations++;
        continue;
      }
      const earner = this.contacts.bestPaid(worker, HOST);
      const known = earner === NONE ? this.contacts.oldestAbroad(worker) : earner;
      this.joinedEarner[worker] = +(earner !== NONE);
      movers.push(worker);
      targets.push(
        known === NONE ? world.land.randomPatch(HOST, world.uniform(worker, DESTINATION)) : world.patch[known],
      );
    }
    for (let index = 0; index < movers.length; index++) {
      const worker = movers.items[index];
      world.cross(worker, targets.items[index]);
      world.destination[worker] = targets.items[index];
      world.trips[worker]++;
      world.leftInStep[worker] = world.step;
    }
    flows.migrations += movers.length;
  }

  /** Only the jobless move, and only the employed are followed, so nobody's move alters another's. */
  private searchForJobs(): void {
    const { world } = this;
    const { patch, employer, land } = world;
    for (let worker = 0; worker < world.size; worker++) {
      if (employer[worker] !== NONE) continue;
      // A newcomer who joined an employed contact is already where the search would lead.
      if (world.leftInStep[worker] === world.step && this.joinedEarner[worker]) continue;
      const known = this.contacts.bestPaid(worker, land.countryOf(patch[worker]));
      patch[worker] = known === NONE ? land.randomStep(patch[worker], world.uniform(worker, SEARCH)) : patch[known];
    }
  }

  private hire(): void {
    const { patch, employer, wage, firmAt, firmWages, size } = this.world;
    for (let worker = 0; worker < size; worker++) {
      if (employer[worker] !== NONE) continue;
      employer[worker] = firmAt[patch[worker]];
      if (employer[worker] !== NONE) wage[worker] = firmWages[employer[worker]];
    }
  }

  private wantsToReturn(migrant: number, year: YearInputs): boolean {
    const { world } = this;
    const { baseline, perTie } = world.inputs.return;
    const draw = world.uniform(migrant, RETURN);
    // Each tie only adds to the probability, so the sum can stop once it has passed the draw.
    const sum = perTie === 0 ? 0 : this.contacts.tiesHome(migrant, (draw - baseline - year.returnAgeTerm) / perTie);
    return draw < returnProbability(baseline, perTie, sum, year.returnAgeTerm);
  }

  private goHome(year: YearInputs, flows: Flows): void {
    const { world } = this;
    const movers = this.movers.clear();
    this.contacts.locate();
    for (let worker = 0; worker < world.size; worker++) {
      if (!world.isAbroad(worker) || !(world.wealth[worker] > year.returnCost)) continue;
      if (!world.inputs.return.sameYear && world.leftInStep[worker] === world.step) continue;
      if (this.wantsToReturn(worker, year)) movers.push(worker);
    }
    for (let index = 0; index < movers.length; index++) {
      const worker = movers.items[index];
      world.wealth[worker] -= year.returnCost;
      world.cross(worker, world.origin[worker]);
    }
    flows.returns += movers.length;
    flows.returnCosts += movers.length * year.returnCost;
  }
}
