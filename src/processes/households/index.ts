import { charted, ofKind } from "../../engine/indicators.js";
import type { ProcessDefinition } from "../definition.js";
import { watchHouseholds } from "./details.js";
import { Households } from "./households.js";
import { LivingArrangements } from "./living-arrangements.js";
import { publishHouseholds } from "./public.js";
import { type HouseholdsSettings, householdsSettings } from "./settings.js";

declare module "../world.js" {
  interface ProcessInputs {
    readonly households?: HouseholdsSettings;
  }
  interface Services {
    households: Households;
  }
}

/** Keeps everyone who is present in exactly one household. */
export const households: ProcessDefinition<HouseholdsSettings, Households> = {
  name: "households",
  summary: "People live in households. {} switches it on.",
  schema: householdsSettings,
  linksLives: true,
  requires: ["kin"],
  after: ["families"],
  indicators: {
    householdSize: charted("meanOfStock", "Mean household size", "People"),
    ...ofKind("stock", "households"),
  },
  setUp(world, { leaveHomeAge }) {
    const { adultAge } = world.inputs;
    const kin = world.use("kin");
    const all = new Households(world, kin, adultAge);
    const living = new LivingArrangements(
      world,
      all,
      kin,
      leaveHomeAge ?? (world.scenario.isKept("marital") ? Infinity : adultAge),
    );
    all.relocate = (person, to) => living.relocate(person, to);
    world.on.opened.listen(() => all.reserve(world.room));
    return all;
  },
  publish: publishHouseholds,
  charts: () => import("./charts.js"),
  details: (all, world) => watchHouseholds(world, all),
};
