import { ofKind } from "../../engine/indicators.js";
import type { ProcessDefinition } from "../definition.js";
import { checkMarket } from "./checks.js";
import { watchWeddings } from "./details.js";
import { FoundingCouples } from "./founding-couples.js";
import { Marital } from "./marital.js";
import { Market } from "./market.js";
import { PolygynyCount } from "./polygyny.js";
import { otherMaritalRates, weddingRates } from "./rates.js";
import { type MarriageMarketSettings, marriageMarketSettings } from "./settings.js";
import { Unions } from "./unions.js";

declare module "../world.js" {
  interface ProcessInputs {
    readonly marriageMarket?: MarriageMarketSettings;
  }
  interface Services {
    marriageMarket: Market;
  }
}

/** Drives the `marital` dimension with real couples. */
export const marriageMarket: ProcessDefinition<MarriageMarketSettings, Market> = {
  name: "marriageMarket",
  summary: "Couples form by meeting. {} switches it on.",
  schema: marriageMarketSettings,
  linksLives: true,
  requires: ["kin"],
  after: ["yearsAbroad"],
  keeps: ["marital"],
  indicators: {
    ...ofKind("flow", "marriagesDrawn"),
    ...ofKind("meanOfStock", "wivesWithCoWife", "polygynousHusbands"),
    ...ofKind("meanOfFlow", "marriageDelay", "ageAtFirstMarriage", "ageGap"),
  },
  check: checkMarket,
  setUp(world, settings) {
    const { hazards, founding } = world;
    const { maxWives } = settings;
    const kin = world.use("kin");
    const marital = new Marital(world.space);
    const unions = new Unions(world, kin, marital, otherMaritalRates(hazards), maxWives);
    const market = new Market(world, settings, kin, unions, marital, weddingRates(hazards, maxWives));
    new FoundingCouples({ world, kin, marital, founding, clock: market.clock, maxWives });
    if (maxWives > 1) new PolygynyCount(world, kin, marital);
    return market;
  },
  charts: () => import("./charts.js"),
  details: (market, world) => watchWeddings(world, market),
};
