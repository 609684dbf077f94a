// `attributes`: numbers that each person carries.
import type { ProcessDefinition } from "../definition.js";
import { Attributes } from "./attributes.js";
import type { AttributeRule } from "./settings.js";

declare module "../world.js" {
  interface ProcessInputs {
    readonly attributes?: readonly AttributeRule[];
  }
  interface Services {
    attributes: Attributes;
  }
}

export const attributes: ProcessDefinition = {
  name: "attributes",
  linksLives: false,
  actsInHistory: true,
  after: ["netMigration"],
  isOn: ({ inputs }) => inputs.attributes !== undefined,
  setUp: (world) => new Attributes(world, world.inputs.attributes ?? []),
};
