import { bound } from "../../engine/compiler/compilable.js";
import { COUNTRY, HOME } from "../../engine/dimensions.js";
import { charted, ofKind } from "../../engine/indicators.js";
import { isMap } from "../../tables/source-schema.js";
import type { CheckContext, ProcessDefinition } from "../definition.js";
import { checkEmployment } from "../employment.js";
import { Hosts } from "../households/hosts.js";
import { formulasRead, type Surroundings } from "../world.js";
import { migrationDecisions } from "./decision-details.js";
import { watchHomeGrid } from "./map-details.js";
import { Migration } from "./migration.js";
import { publishMigration } from "./public.js";
import { ageOfOwnMoves, noReturnsBefore } from "./return.js";
import { LivingApart, stepsIn, YearsAbroad } from "./separation.js";
import { type MigrationSettings, migrationSettings } from "./settings.js";

declare module "../world.js" {
  interface ProcessInputs {
    readonly migration?: MigrationSettings;
  }
  interface Services {
    migration: Migration;
  }
}

function check(context: CheckContext): void {
  const { given, refuse } = context;
  if (!("budget" in given)) checkEmployment("migration", context);
  const settings = migrationSettings.safeParse(given.migration).data;
  if (settings === undefined || settings.minAge < settings.maxAge) return;
  const cause = `migration.minAge (${settings.minAge}) is not below migration.maxAge (${settings.maxAge})`;
  const key = isMap(given.migration) && "minAge" in given.migration ? "minAge" : "maxAge";
  refuse(["migration", key], cause, "Lower the first, or raise the second.");
}

const decision: ProcessDefinition<MigrationSettings, Migration> = {
  name: "migration",
  summary: "The decision to migrate, in stages. It needs `network` and `budget`.",
  schema: migrationSettings,
  linksLives: true,
  requires: ["kin", "households", "network", "budget"],
  keeps: [COUNTRY.name],
  indicators: {
    migrations: charted("events", "Migrations over time", "People a year"),
    returns: charted("events", "Returns over time", "People a year"),
    failedMigrations: charted("events", "Failed migrations over time", "People a year"),
    inIntention: charted("stage", "People who intend to migrate", "People"),
    ...ofKind("events", "netDepartures"),
    ...ofKind("stage", "inPlanning", "inPreparation"),
    ...ofKind("meanOfStock", "attitude", "norm", "control", "intention"),
  },
  eventCounts: [
    { name: "migrations", counts: ({ event, from }) => event === "migration" && from === "home" },
    { name: "returns", counts: ({ event, to }) => event === "migration" && to === "home" },
    { name: "netDepartures", counts: ({ event }) => event === "migration", less: ({ to }) => to === "home" },
    { name: "failedMigrations", counts: ({ event }) => event === "migration-failed" },
  ],
  check,
  adjustments: ({ minAge }, { rates, adultAge }) =>
    Object.hasOwn(rates, "return") ? noReturnsBefore(ageOfOwnMoves(minAge, adultAge)) : [],
  setUp(world, settings) {
    const { hazards, founding } = world;
    const [households, kin] = [world.use("households"), world.use("kin")];
    const hosts = new Hosts(world, households, kin);
    return new Migration(world, settings, {
      households,
      kin,
      founding,
      network: world.use("network"),
      accounts: world.use("budget"),
      returnRates: hazards.has("return") ? hazards.of("return") : undefined,
      findHost: bound(hosts, hosts.find),
    });
  },
  publish: publishMigration,
  charts: () => import("./charts.js"),
  details({ needs: { households, network } }, world, settings) {
    const map = watchHomeGrid(world, households, network.grids[HOME]);
    return () => ({ ...map(), ...migrationDecisions(world, settings) });
  },
};

/** In years. Nobody enters after a longer stay abroad. */
const LONGEST_LIFE = 150;

const isCounted = (counter: string, scenario: Surroundings): boolean =>
  scenario.usesCovariate(counter) || formulasRead(scenario.inputs).includes(counter);

/** The two counters are kept only where a rate or a formula reads them. */
export const migration: ProcessDefinition[] = [
  {
    name: "apart",
    linksLives: true,
    requires: ["kin"],
    after: ["transitions"],
    // It must learn of a death before the marriage is undone.
    before: ["marriageMarket"],
    isOn: (scenario) => scenario.isKept(COUNTRY.name) && isCounted("apart", scenario),
    setUp: (world) => void new LivingApart(world, world.use("kin")),
  },
  {
    name: "yearsAbroad",
    linksLives: true,
    after: ["apart"],
    isOn: (scenario) => scenario.isKept(COUNTRY.name) && isCounted("yearsAbroad", scenario),
    setUp(world) {
      const { hazards, inputs } = world;
      const all = Object.keys(inputs.rates).flatMap((rate) => [hazards.of(rate), hazards.risks(rate) ?? []].flat());
      const everyYear = Array.from(
        { length: Math.ceil(world.end - world.start) + LONGEST_LIFE },
        (_, year) => year + 1,
      );
      new YearsAbroad(world, formulasRead(inputs).includes("yearsAbroad") ? everyYear : stepsIn("yearsAbroad", all));
    },
  },
  decision,
];
