import { z } from "zod";
import { loadFormat } from "../models/registry.js";
import { SHAPES } from "../tables/shapes.js";
import { isMap } from "../tables/source-schema.js";
import { schemaOf } from "./keys.js";

type Schema = z.core.JSONSchema.BaseSchema;

const branches = (schema: Schema): Schema[] => schema.anyOf ?? [];

/** A file may extend another, or be extended. So in a map that merges, any key may be left out, or removed by null. */
function loosen(schema: Schema): void {
  delete schema.required;
  for (const branch of branches(schema)) loosen(branch);
  for (const value of [...Object.values(schema.properties ?? {}), schema.additionalProperties]) {
    if (!isMap(value)) continue;
    const key = value as Schema;
    loosen(key);
    if (key.anyOf) key.anyOf.push({ type: "null" });
    if (key.type) Object.assign(key, { type: [key.type, "null"].flat() });
    if (key.const !== undefined) key.enum = [key.const];
    delete key.const;
    key.enum?.push(null);
  }
}

/** What editors complete and check a model's scenario files by. It refuses no file that `check` could accept. */
export async function jsonSchema(model: string): Promise<Schema> {
  const definitions: Record<string, Schema> = {};
  function convert(source: unknown): Schema {
    const { $schema: _, ...converted } = z.toJSONSchema(source as z.ZodType, {
      // The draft that the most editors know.
      target: "draft-7",
      io: "input",
      unrepresentable: "any",
      override({ zodSchema, jsonSchema }) {
        const { name, shape } = SHAPES.get(zodSchema) ?? {};
        if (shape === undefined) return;
        if (name) definitions[name] ??= convert(shape());
        // What zod could tell by itself is only one of the forms.
        delete jsonSchema.type;
        delete jsonSchema.enum;
        jsonSchema.anyOf = [name ? { $ref: `#/definitions/${name}` } : convert(shape())];
      },
    });
    return converted;
  }
  const keys = schemaOf(await loadFormat(model));
  const named = z.literal(model).describe(keys.shape.model.description ?? "");
  const schema = convert(keys.extend({ model: named }));
  loosen(schema);
  const title = `A scenario for lifecourse, with model: ${model}`;
  return { $schema: "http://json-schema.org/draft-07/schema#", title, ...schema, definitions };
}
