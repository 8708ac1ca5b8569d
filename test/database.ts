import { openDatabase } from "@/lib/db/database";
import { createDatabase } from "./postgres";

/** A fresh, migrated database. `close` also drops it. */
export async function createTestDatabase({ migrated = true } = {}) {
  const { url, drop } = await createDatabase({ migrated });
  const db = openDatabase(url, () => {});
  return {
    db,
    url,
    async close() {
      await db.close();
      await drop();
    },
  };
}
