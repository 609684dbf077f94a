export type {
  CalibrateOptions,
  Calibration,
  CompareOptions,
  Comparison,
  Sweep,
  SweepOptions,
} from "./experiments/types.js";
export { calibrate, compare, loadScenario, simulate, sweep } from "./library.js";
export type { Results, Row, RunRecord, SimulateOptions } from "./output/types.js";
export type {
  Alarm,
  Beliefs,
  Budget,
  Clock,
  Events,
  Households,
  Luck,
  Migration,
  News,
  Process,
  RandomStream,
  Variable,
  World,
} from "./processes/user/types.js";
export type { LoadOptions, Scenario } from "./scenario/types.js";
export { InputError, type Problem } from "./tables/input-error.js";
