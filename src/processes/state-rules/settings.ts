import { z } from "zod";
import { scalars } from "../../tables/source-schema.js";
import { series, share, statesWhere } from "../setting-types.js";

const familyWhere = z.object({ mother: statesWhere.optional(), father: statesWhere.optional() }).catchall(scalars);
const shares = z.record(z.string(), series(share));
const drawn = {
  shares: shares.optional(),
  cases: z.array(z.strictObject({ where: familyWhere, shares })).optional(),
};
const parent = z.enum(["mother", "father"]);
const fallback = z.strictObject({ ...drawn, inherit: parent.optional(), otherwise: z.strictObject(drawn).optional() });

export const birthRuleSettings = z.strictObject({
  ...drawn,
  inherit: parent.optional(),
  otherwise: z.union([z.literal("mother"), fallback]).optional(),
});

export const ageChangeSettings = z.strictObject({
  dimension: z.string(),
  age: z.number().positive("give an age above 0; `atBirth` sets the state at birth"),
  from: scalars.optional(),
  to: z.union([z.string(), z.number()]),
  probability: series(share).default(1),
  where: familyWhere.optional(),
});

export type BirthRuleSettings = z.infer<typeof birthRuleSettings>;
