// Every default is assumed: Klabunde, Zinn and Leuchter print no parameter value.
import { z } from "zod";

export const householdsSettings = z.strictObject({
  /** Without it, people leave their parents when they marry; or, where there is no marriage market, at `adultAge`. */
  leaveHomeAge: z.number().positive().optional(),
});

export type HouseholdsSettings = z.infer<typeof householdsSettings>;
