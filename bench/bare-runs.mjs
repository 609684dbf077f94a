// The runs of `run SCENARIO --size SIZE --replicates RUNS` in a bare loop, with nothing kept, summarised or written.
import { replicateSeed } from "../dist/experiments/runner.js";
import { loadModel } from "../dist/models/registry.js";
import { ownProcess } from "../dist/node/machine.js";
import { loadScenario } from "../dist/scenario/load.js";

// The command line that this is compared with measures its memory in the same way.
ownProcess();

const [name, size, runs] = process.argv.slice(2);
const scenario = await loadScenario(name, { size: Number(size) });
const model = await loadModel(scenario.model);
const began = performance.now();
for (let replicate = 0; replicate < Number(runs); replicate++) {
  await model.run(scenario.inputs, { seed: replicateSeed(scenario.seed, replicate), threads: 1 });
}
console.log((performance.now() - began) / 1000);
