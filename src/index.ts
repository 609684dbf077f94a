export type { RunRecord } from "./output/run-record.js";
export { type Results, type Row, type SimulateOptions, simulate } from "./output/simulate.js";
export type { Process, World } from "./processes/own/types.js";
export { loadScenario } from "./scenario/load.js";
export type { LoadOptions, Scenario } from "./scenario/scenario.js";
export { InputError, type Problem } from "./tables/problems.js";
