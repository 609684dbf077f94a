import { z } from "zod";
import { scalars } from "../tables/source-schema.js";

export { series } from "../tables/series-schema.js";

export const amount = z.number().min(0);
export const share = z.number().min(0).max(1);
export const statesWhere = z.record(z.string(), scalars);
