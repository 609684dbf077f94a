// node bench/un-projection.mjs FOLDER [FOUNDERS] [PATH=VALUE]…   prints the table in docs/un-projection.md.
import { resolve } from "node:path";
import * as library from "../dist/index.js";
import { COUNTRIES, project } from "./un-countries.mjs";

const [folder, size = "1000000", ...set] = process.argv.slice(2);
if (folder === undefined) {
  console.error("Name the folder that holds the wpp2024 files.");
  process.exit(2);
}
const row = (cells) => console.log(`| ${cells.join(" | ")} |`);
const millions = (people) => (people / 1e6).toFixed(2);
const gap = ({ simulated, published }) =>
  (simulated / published - 1).toLocaleString("en", {
    style: "percent",
    minimumFractionDigits: 2,
    signDisplay: "always",
  });

for (const [index, country] of Object.keys(COUNTRIES).entries()) {
  const { groups, run } = await project(library, resolve(folder), country, Number(size), set);
  if (index === 0) {
    const headings = ["country", "UN, millions", "simulated", ...groups.map(({ ages }) => ages)];
    row(headings);
    row(headings.map(() => "---"));
  }
  row([country, millions(groups[0].published), millions(groups[0].simulated), ...groups.map(gap)]);
  for (const warning of run.warnings) console.error(`${country}: ${warning}`);
}
