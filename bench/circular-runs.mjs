// The mean milliseconds of a warm run of `mexico-circular`, as an experiment makes it. Arguments: SIZE RUNS.
import { loadModel } from "../dist/models/registry.js";
import { loadScenario } from "../dist/scenario/load.js";

const [size, runs] = process.argv.slice(2).map(Number);
const { inputs } = await loadScenario("mexico-circular", { size });
const model = await loadModel("circular");
for (let seed = 0; seed < runs / 4; seed++) await model.run(inputs, { seed: `warm ${seed}`, indicatorsOnly: true });
const began = performance.now();
for (let seed = 0; seed < runs; seed++) await model.run(inputs, { seed, indicatorsOnly: true });
console.log((performance.now() - began) / runs);
