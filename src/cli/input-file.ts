import { lastingName, readBytes, sha256 } from "../scenario/files.js";
import type { Scenario } from "../scenario/scenario.js";
import { type Findings, InputError } from "../tables/problems.js";

/** The scenario with a file from the command line among its inputs, and with the warnings from reading that file. */
export async function withInputFile(scenario: Scenario, path: string, findings: Findings): Promise<Scenario> {
  const bytes = await readBytes(path);
  if ("cause" in bytes) throw new InputError([bytes]);
  const files = [...scenario.files, { file: lastingName(path), sha256: sha256(bytes) }];
  return { ...scenario, files, warnings: [...scenario.warnings, ...findings.warnings] };
}
