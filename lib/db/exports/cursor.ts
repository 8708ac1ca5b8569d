import type { Sql } from "sql-template-tag";
import type { Database } from "../database";

const ROWS_PER_FETCH = 1000;

/**
 * The rows of a query as they were at one moment, a page at a time. It has a connection of its own, since the reader
 * may be a slow download; one that stalls for five minutes is cut off.
 */
export async function* streamRows<Row>(db: Database, { text, values }: Sql): AsyncGenerator<Row[]> {
  const client = await db.downloads.connect();
  try {
    await client.query("BEGIN READ ONLY");
    await client.query("SET LOCAL idle_in_transaction_session_timeout = '5min'; SET LOCAL cursor_tuple_fraction = 1");
    await client.query({ text: `DECLARE wanted NO SCROLL CURSOR FOR ${text}`, values });
    for (;;) {
      const { rows } = await client.query(`FETCH ${ROWS_PER_FETCH} FROM wanted`);
      if (rows.length === 0) return;
      yield rows;
    }
  } finally {
    // Closing the connection also ends the transaction, wherever it stands.
    client.release(true);
  }
}
