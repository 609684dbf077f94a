// Rates per head in `senegal` by size, each against the last. Usage, after a build:
// node bench/size-effects.mjs [seeds] [founders]...
import * as library from "../dist/index.js";
import { difference, ratesAt } from "./per-head.mjs";

const [seeds = 6, ...given] = process.argv.slice(2).map(Number);
const sizes = given.length > 0 ? given : [5000, 20_000, 80_000];
if (!(seeds >= 2)) throw new Error("A standard error needs at least two seeds");

const results = [];
for (const size of sizes) results.push(await ratesAt(library, size, seeds));

console.log(`Means of ${seeds} seeds, with standard errors. p is for the difference from the last size.\n`);
console.log("| founders | marriages a year per 1,000 | migrations a year per 1,000 | links a person |");
console.log("|---|---|---|---|");
for (const [index, rates] of results.entries()) {
  const cells = Object.entries(rates).map(([name, one]) => {
    const test = rates === results.at(-1) ? "" : ` (p = ${difference(one, results.at(-1)[name]).p.toFixed(3)})`;
    return `${one.mean.toFixed(3)} ± ${one.se.toFixed(3)}${test}`;
  });
  console.log(`| ${sizes[index].toLocaleString("en")} | ${cells.join(" | ")} |`);
}
