import type { Hazard } from "../../engine/hazard.js";
import type { World } from "../../engine/world.js";
import type { Founding } from "../founding.js";
import type { Kin } from "../kin/kin.js";
import type { Process } from "../process.js";
import type { MarriageMarketSettings } from "../settings.js";
import { pairFounders } from "./founding-couples.js";
import { maritalOf } from "./marital.js";
import { Market } from "./market.js";
import { countPolygyny } from "./polygyny.js";
import { Unions } from "./unions.js";

interface Needs {
  /** The marital rates that lead to M. */
  readonly weddings: Hazard;
  /** Women's divorce rates, and any rates between the unmarried states. */
  readonly otherMoves: Hazard;
  readonly kin: Kin;
  readonly founding: Founding;
}

/** Drives the `marital` dimension with real couples. */
export function marriageMarket(settings: MarriageMarketSettings, needs: Needs): Process {
  return {
    name: "marriageMarket",
    setUp(world: World): void {
      const { kin, founding } = needs;
      const { maxWives } = settings;
      const marital = maritalOf(world.space);
      const unions = new Unions(world, kin, marital, needs.otherMoves, maxWives);
      const { clock } = new Market(world, settings, kin, unions, marital, needs.weddings);
      world.on.founded.listen(() => pairFounders({ world, kin, marital, founding, clock, maxWives }));
      if (maxWives > 1) countPolygyny(world, kin, marital);
    },
  };
}
