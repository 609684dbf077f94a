import type { CommandModule } from "yargs";
import { aligned, print } from "./terminal.js";

export const list: CommandModule = {
  command: "list",
  describe: "List the shipped scenarios",
  async handler() {
    const { listShipped } = await import("../scenario/shipped.js");
    print(aligned((await listShipped()).map(({ name, description }) => [name, description])));
  },
};
