// Speed and memory beside their targets, as a Markdown table. Each run is a fresh process, with all tallies on.
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { inScratchFolder, median } from "./measure.mjs";
import { groups } from "./rows.mjs";
import { yardsticksIn } from "./yardsticks.mjs";

const NAMES = Object.keys(groups(Number));
const USAGE = `Usage: npm run bench -- [${NAMES.join("|")}]... [--repeats N] [--scale SHARE]
--repeats is 5 by default. --scale multiplies every size, for a quick trial; targets are then not judged.`;

function readArguments() {
  try {
    const options = { repeats: { type: "string", default: "5" }, scale: { type: "string", default: "1" } };
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const [repeats, scale] = [Number(values.repeats), Number(values.scale)];
    const unknown = positionals.find((name) => !NAMES.includes(name));
    if (unknown !== undefined) throw new Error(`There is no benchmark "${unknown}".`);
    if (!(Number.isInteger(repeats) && repeats >= 1)) throw new Error("--repeats takes a whole number of 1 or more.");
    if (!(scale > 0 && scale < Infinity)) throw new Error("--scale takes a number above 0.");
    return { names: positionals.length > 0 ? positionals : NAMES, repeats, scale };
  } catch (error) {
    console.error(`${error.message}\n${USAGE}`);
    process.exit(2);
  }
}

const { names, repeats, scale } = readArguments();

function cellsOf({ name, show, figure, target }, runs) {
  const values = runs.map(figure);
  const wanted = target ? `${target.words} ${show(target.limit)}` : "";
  const lacking = values.find((value) => typeof value === "string");
  if (lacking) return [name, `not measured: ${lacking}`, "", wanted, ""];
  const [low, high] = [Math.min(...values), Math.max(...values)].map((value) => show(value).split(" ")[0]);
  const verdict = !target || scale !== 1 ? "" : target.isMet(median(values)) ? "met" : "**missed**";
  return [name, show(median(values)), runs.length > 1 ? `${low}–${high}` : "", wanted, verdict];
}

inScratchFolder((folder) => {
  const all = groups((size) => Math.ceil(size * scale), yardsticksIn(folder));
  console.log(
    `Medians of ${repeats}. ${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}.\n`,
  );
  console.log("| measure | median | range | target | result |\n|---|---|---|---|---|");
  for (const name of names) {
    const group = all[name];
    try {
      const runs = Array.from({ length: group.repeats ?? repeats }, group.once);
      for (const row of group.rows) console.log(`| ${cellsOf(row, runs).join(" | ")} |`);
    } catch (error) {
      // The groups take minutes each, so one that fails does not stop the rest.
      console.log(`| The group \`${name}\` | **failed** | | | |`);
      console.error(error.message);
      process.exitCode = 1;
    }
  }
});
