import pg from "pg";
import { messageOf } from "@/lib/model/errors";

const OLDEST_POSTGRES = 15;
const CONNECT_TIMEOUT_MS = 10_000;

/** Fails with one line that says what is wrong with the database at `url`, and leaves its password out. */
export async function checkDatabase(url: string): Promise<void> {
  let client: pg.Client;
  try {
    client = new pg.Client({ connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  } catch (error) {
    throw new Error(`DATABASE_URL cannot be read (${messageOf(error)}). Percent-encode any / # or ? in its password.`);
  }
  const place = `The database ${client.database} at ${client.host}:${client.port}`;
  try {
    await client.connect().catch((error) => {
      // A host with several addresses fails once for each.
      const reason = messageOf(error instanceof AggregateError ? error.errors[0] : error);
      throw new Error(`${place} cannot be reached (${reason}). Check DATABASE_URL.`);
    });
    const { rows } = await client.query(
      "SELECT current_setting('server_version_num')::int / 10000 AS version, current_setting('server_encoding') AS encoding",
    );
    const { version, encoding } = rows[0];
    if (version < OLDEST_POSTGRES) {
      throw new Error(`${place} runs on PostgreSQL ${version}. Portrait needs ${OLDEST_POSTGRES} or later.`);
    }
    if (encoding !== "UTF8") throw new Error(`${place} has the encoding ${encoding}. Portrait needs UTF8.`);
  } finally {
    await client.end();
  }
}
