// `attributes`: numbers that each person carries.
import type { ProcessDefinition } from "../definition.js";
import type { ProcessWorld } from "../world.js";
import { Attributes } from "./attributes.js";
import { AttributeChange } from "./change.js";
import type { AttributeRule } from "./settings.js";

declare module "../world.js" {
  interface ProcessInputs {
    readonly attributes?: readonly AttributeRule[];
  }
  interface Services {
    attributes: Attributes;
  }
}

function setUp(world: ProcessWorld): Attributes {
  // Nothing sees an imputed past, so it has only the attributes that can change its course.
  const rules = (world.inputs.attributes ?? []).filter(({ movesRates }) => movesRates || world.isObserved);
  // A user's process may yet define events.
  world.on.opened.listen(() => {
    for (const { name, on } of rules) for (const rule of on) new AttributeChange(world, name, rule);
  });
  return new Attributes(world, rules);
}

export const attributes: ProcessDefinition = {
  name: "attributes",
  linksLives: false,
  actsInHistory: true,
  after: ["netMigration"],
  isOn: ({ inputs }) => inputs.attributes !== undefined,
  setUp,
};
