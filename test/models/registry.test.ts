import { expect, test } from "vitest";
import { program } from "../../src/cli/program.js";
import { requirePart } from "../../src/models/registry.js";

test("a model's commands stand among the general ones in the help", async () => {
  const help = await program([]).getHelp();
  expect([...help.matchAll(/^ {2}lifecourse (\S+)/gm)].map(([, name]) => name).join(" ")).toMatch(
    /check expect rates estimate explain compare .*calibrate fit worker/,
  );
});

test("a flag is refused for a model that lacks its part, with the name of the model that has it", async () => {
  const verify = (model) => requirePart({ name: "Mine", model }, "--verify", (entry) => entry.exactCheck);
  await expect(verify("lifecourse")).resolves.toBeUndefined();
  await expect(verify("circular")).rejects.toThrow(
    "--verify needs the life-course model, and Mine has `model: circular`",
  );
});
