import { attributeSettings } from "../../../processes/attributes/settings.js";
import type { InputReader } from "../../../tables/read-source.js";
import { isMap } from "../../../tables/source-schema.js";
import type { Inputs } from "../inputs.js";
import type { FormulaReader } from "./formulas.js";

/** Reads `attributes`. */
export function loadAttributes(
  given: unknown,
  formulas: FormulaReader,
  reader: InputReader,
): Pick<Inputs, "attributes"> {
  const attributes = Object.entries(isMap(given) ? given : {}).map(([name, value]) => {
    const text = attributeSettings.safeParse(value).data?.start;
    const place = reader.place(["attributes", name, "start"]);
    const more = { mayDraw: true, isAtSetMoments: true };
    return { name, start: text === undefined ? undefined : formulas.number(String(text), place, more) };
  });
  return attributes.length > 0 ? { attributes } : {};
}
