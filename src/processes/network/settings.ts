// Every default is assumed: Klabunde, Zinn and Leuchter print no parameter value.
import { z } from "zod";

export const networkSettings = z.strictObject({
  occupancy: z.number().min(0.05).max(0.9).default(0.7).describe("The share of each country's grid that is kept full."),
});

export type NetworkSettings = z.infer<typeof networkSettings>;
