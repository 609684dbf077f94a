import { alignment } from "./alignment/index.js";
import { attributes } from "./attributes/index.js";
import { births } from "./births/index.js";
import { budget } from "./budget/index.js";
import type { ProcessDefinition } from "./definition.js";
import { departures } from "./departures/index.js";
import { exits } from "./exits/index.js";
import { formulaLinks } from "./formula-links/index.js";
import { households } from "./households/index.js";
import { kin } from "./kin/index.js";
import { marriageMarket } from "./marriage/index.js";
import { migration } from "./migration/index.js";
import { network } from "./network/index.js";
import { retirement } from "./retirement/index.js";
import { stateRules } from "./state-rules/index.js";
import { delays, transitions } from "./transitions/index.js";

/** A line a folder. This is the order of their keys, indicators and charts; each declares its place in a run. */
export const SHIPPED: readonly ProcessDefinition[] = [
  exits,
  births,
  transitions,
  stateRules,
  attributes,
  kin,
  marriageMarket,
  households,
  network,
  retirement,
  budget,
  migration,
  departures,
  alignment,
  delays,
  formulaLinks,
].flat();
