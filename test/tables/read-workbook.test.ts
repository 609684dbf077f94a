import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { xlsx } from "../support/xlsx.js";

const READER = new URL("../../dist/tables/files/read-workbook.js", import.meta.url).href;

test("a sheet of over 512 KB is read in a program that runs with --input-type", () => {
  const script = `
    import { readFileSync } from "node:fs";
    import { readWorkbook } from ${JSON.stringify(READER)};
    const sheets = await readWorkbook(readFileSync(0), "large.xlsx", undefined, { errors: [] });
    console.log(sheets?.[0].records.length);`;
  const input = xlsx({ notes: Array.from({ length: 600 }, () => ["x".repeat(1000)]) });
  const printed = execFileSync(process.execPath, ["--input-type=module", "--eval", script], { input });
  expect(String(printed)).toMatch(/\b600\b/);
});
