import { pino } from "pino";
import { createApp } from "@/lib/http/app";
import { createApiKey } from "@/lib/services/accounts/api-keys";
import { openPortrait, type Resources } from "@/lib/services/portrait";
import { DEFAULT_SETTINGS, type Settings } from "@/lib/services/settings";
import { createTestDatabase } from "./database";

type Moment = number | string | Date;

/** A clock that stands still until it is moved. */
export function createTestClock(start: Moment) {
  let now = new Date(start).getTime();
  return {
    now: () => now,
    set(moment: Moment) {
      now = new Date(moment).getTime();
    },
    advance({ days = 0, hours = 0, minutes = 0, seconds = 0, milliseconds = 0 }) {
      now += (((days * 24 + hours) * 60 + minutes) * 60 + seconds) * 1000 + milliseconds;
    },
  };
}

interface Options extends Partial<Omit<Resources, "db" | "clock" | "settings">> {
  now?: Moment;
  settings?: Partial<Settings>;
}

/** A whole Portrait on its own database, with no server and no jobs running. `adminHeaders` act as "admin". */
export async function openTestPortrait({ now = "2026-06-15T12:00:00Z", settings, ...resources }: Options = {}) {
  const database = await createTestDatabase();
  const clock = createTestClock(now);
  const portrait = await openPortrait({
    db: database.db,
    clock,
    log: pino({ level: "error" }),
    settings: { ...DEFAULT_SETTINGS, ...settings },
    ...resources,
  });
  const { key } = await createApiKey(portrait, { name: "admin", role: "administrator" });
  return {
    portrait,
    clock,
    app: createApp(portrait),
    adminHeaders: { Authorization: `Bearer ${key}` },
    async close() {
      await portrait.close();
      await database.close();
    },
  };
}
