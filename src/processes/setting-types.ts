import { z } from "zod";

export { series } from "../tables/series-schema.js";

export const amount = z.number().min(0);
export const share = z.number().min(0).max(1);
