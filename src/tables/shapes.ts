import { z } from "zod";

/**
 * A key with several forms is checked by code, which tells from a value which form was meant, and so gives better
 * messages than a union. Editors cannot read code, so such a key also gives its forms here. A shape that many keys
 * have takes a name, and is written once.
 */
export const SHAPES = z.registry<{ readonly name?: string; readonly shape: () => unknown }>();
