// What a scenario with a marriage market must have, beyond what its schema says.
import { type Dimension, FEMALE } from "../../engine/dimensions.js";
import type { RateRow } from "../../rates/read-rate-rows.js";
import { suggest } from "../../tables/nearest.js";
import type { Findings } from "../../tables/problems.js";
import type { InputReader } from "../../tables/read-source.js";
import { isMap } from "../../tables/source-schema.js";
import type { CheckContext } from "../definition.js";
import { marriageMarketSettings } from "./settings.js";

function suitsMarket({ values }: Dimension): boolean {
  return values.length === 4 && values[0] === "NM" && ["M", "D", "W"].every((state) => values.includes(state));
}

export function checkMarket({ given, dimensionNames, lacks, refuse }: CheckContext): void {
  if (lacks("marital", suitsMarket)) {
    const cause = "`marriageMarket` needs a `marital` dimension with exactly the states NM, M, D and W, NM first";
    refuse(["marriageMarket"], cause, "Put `marital: [NM, M, D, W]` under `states`.");
  }
  const compatibility = isMap(given.marriageMarket) && given.marriageMarket.compatibility;
  for (const name of isMap(compatibility) && isMap(compatibility.same) ? Object.keys(compatibility.same) : []) {
    if (dimensionNames.includes(name)) continue;
    const cause = `"${name}" is not a dimension under \`states\``;
    refuse(["marriageMarket", "compatibility", "same", name], cause, suggest(name, dimensionNames));
  }
}

/** With the market on, a marriage ends only by the wife's divorce clock or by a death. */
export function checkMaritalRows(rows: readonly RateRow[], marital: Dimension, findings: Findings): void {
  if (!suitsMarket(marital)) return;
  const [NM, M, D, W] = ["NM", "M", "D", "W"].map((state) => marital.values.indexOf(state));
  const active = rows.filter(({ rate }) => rate > 0);
  const leavesMarriage = ({ when, to }: RateRow): boolean => to !== M && (when.marital?.low ?? M) === M;
  for (const row of active) {
    if (row.to === NM && leavesMarriage(row)) {
      const cause = "with `marriageMarket`, a marriage cannot end in NM";
      findings.errors.push({ ...row.place, cause, fix: "Write `to: D` for a divorce." });
    } else if (row.to === D && row.when.marital?.low !== M) {
      const cause = "with `marriageMarket`, only the married can divorce";
      findings.errors.push({ ...row.place, cause, fix: "Write `from: M`." });
    }
  }
  const husband = active.find((row) => row.to === D && leavesMarriage(row) && row.when.sex?.low !== FEMALE);
  if (husband) {
    const cause = "with `marriageMarket`, men's rates out of M are unused: the wife's clock drives divorce";
    findings.notes.push({ ...husband.place, cause });
  }
  const widow = active.find(({ to }) => to === W);
  if (widow) {
    const cause = "with `marriageMarket`, rates into W are unused: a spouse's death makes a widow or widower";
    findings.notes.push({ ...widow.place, cause });
  }
}

/** Polygyny takes both a limit above one and married men's rates. Either alone would silently give monogamy. */
export function checkPolygyny(
  rows: readonly RateRow[],
  marital: Dimension,
  given: Readonly<Record<string, unknown>>,
  reader: InputReader,
): void {
  const market = marriageMarketSettings.safeParse(given.marriageMarket).data;
  if (!market || !suitsMarket(marital)) return;
  const further = rows.find(({ when, to, rate }) => rate > 0 && when.marital?.low === to);
  if (further && market.maxWives === 1) {
    const cause = "men's rates from M to M are unused, because `marriageMarket.maxWives` is 1";
    reader.findings.warnings.push({ ...further.place, cause, fix: "Raise it for polygyny." });
  } else if (!further && market.maxWives > 1) {
    reader.findings.warnings.push({
      ...reader.place(["marriageMarket", "maxWives"]),
      cause: "no man takes a second wife, because the marital rates have none from M to M",
      fix: "Add rows with `from: M`, `to: M` and `sex: male`.",
    });
  }
}
