import { z } from "zod";

export const MAX_RETENTION_DAYS = 36_500;

const days = z.int().min(1).max(MAX_RETENTION_DAYS).nullable();

/** How many days each kind of data is kept. Null keeps it for ever. */
export const retention = z.object({ eventDays: days, sessionDays: days, anonymousProfileDays: days });
export type Retention = z.output<typeof retention>;
