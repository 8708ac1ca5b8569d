import { z } from "zod";
import { identifier } from "./item";
import { properties } from "./json";

// What the app asks of goals and campaigns alike.

const days = z.coerce.number<number | string>().int().min(1).max(3660);

export const reportFilter = z.object({ scope: identifier.optional(), days: days.optional() });

export const figuresRequest = reportFilter.extend({ ids: z.array(identifier).max(200) });

export const rehearsalRequest = z.object({ draft: properties, days: days.default(30) });
