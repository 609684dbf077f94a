import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lifecourse, STACK_TRACE } from "../support/cli.js";
import { load } from "../support/loading.js";
import { scratchFolder } from "../support/scratch.js";

test("rates prints a tidy table that a scenario takes unchanged, and says what it understood", async () => {
  const folder = scratchFolder({
    "mxB.txt": "country_code\tname\tage\t2000-2005\n466\tMali\t0\t0.05\n4\tAfghanistan\t0\t0.07\n",
  });
  const { code, stdout, stderr } = await lifecourse(["rates", "mxB.txt", "--where", "name=mali"], folder);
  expect([code, stdout]).toEqual([0, "year,age,rate\n2000-2005,0,0.05\n"]);
  expect(stderr).toMatch(/R package\): death rates[\s\S]*Mali \(466\)/);
  writeFileSync(join(folder, "tidy.csv"), stdout);
  const tidy = await load({ rates: { death: join(folder, "tidy.csv") } });
  const original = await load({ rates: { death: { file: join(folder, "mxB.txt"), where: { name: "Mali" } } } });
  expect(tidy.inputs.rates).toEqual(original.inputs.rates);
});

test("rates applies the options of a source", async () => {
  const folder = scratchFolder({ "a.csv": "Age;Sex;Taux brut\n0;2;12,5\n" });
  const flags = [
    "--kind",
    "death",
    "--per",
    "1000",
    "--sex-code",
    "female=2",
    "--sex-code",
    "male=1",
    "--column",
    "Taux brut=rate",
  ];
  expect((await lifecourse(["rates", "a.csv", ...flags], folder)).stdout).toBe("age,sex,rate\n0,female,0.0125\n");
});

test.each([
  ["year,wage\n2000,4\n", "not a table of rates or people"],
  ["age,rate\n0,-1\n", "is negative"],
])("rates refuses %j and prints nothing", async (text, cause) => {
  const { code, stdout, stderr } = await lifecourse(["rates", "a.csv"], scratchFolder({ "a.csv": text }));
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(cause);
  expect(stderr).not.toMatch(STACK_TRACE);
});
