import type { EntrantGroup } from "../../population/entrants.js";
import { totalCount } from "../../population/entrants.js";
import { headcount } from "../../tables/cells.js";
import { InputError } from "../../tables/problems.js";
import type { ProcessDefinition } from "../definition.js";
import { weightOf } from "../world.js";
import { Departures } from "./departures.js";

declare module "../world.js" {
  interface ProcessInputs {
    /** Its negative cells, as numbers who leave. A state of -1 is any state. */
    readonly netMigration?: { readonly departures: readonly EntrantGroup[] };
  }
}

function tooManyDepartures(maxPeople: number): InputError {
  const cause = `netMigration would remove more than maxPeople (${headcount(maxPeople)}) simulated people.`;
  return new InputError([{ cause, fix: "Check that its counts are people a year, on the scale of the population." }]);
}

/** Removes the residents whom the negative cells of net migration count. */
export const departures: ProcessDefinition = {
  name: "netMigration",
  linksLives: true,
  after: ["foundersParents"],
  isOn: ({ inputs }) => Boolean(inputs.netMigration?.departures.length),
  linksThrough: () => ["netMigration"],
  setUp(world) {
    const { netMigration, maxPeople } = world.inputs;
    const [groups, weight] = [netMigration?.departures ?? [], weightOf(world.inputs)];
    if (totalCount(groups) / weight > maxPeople * world.community.count) throw tooManyDepartures(maxPeople);
    world.timetables.push(new Departures(world, groups, weight));
  },
};
