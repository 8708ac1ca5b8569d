import sql from "sql-template-tag";
import type { Queryable } from "../database";
import { shardedTables } from "../distribute";

const LARGEST_TABLES = 6;

interface Storage {
  version: string;
  bytes: number;
  /** To the whole server, by any program. */
  connections: number;
  maxConnections: number;
  tables: { name: string; bytes: number }[];
}

/** What PostgreSQL says of itself. A table's size includes its indexes. */
export async function readStorage(db: Queryable): Promise<Storage> {
  // A sharded table has its rows on the workers.
  const sharded = await shardedTables(db);
  const bytes =
    sharded.length > 0
      ? sql`CASE WHEN relname = ANY (${sharded}) THEN citus_total_relation_size(oid) ELSE pg_total_relation_size(oid) END`
      : sql`pg_total_relation_size(oid)`;
  const [{ onWorkers } = { onWorkers: 0 }] = await db.query<{ onWorkers: number }>(
    sql`SELECT coalesce(sum(${bytes}), 0)::bigint AS "onWorkers" FROM pg_class WHERE relname = ANY (${sharded}) AND relkind = 'r'`,
  );
  const [storage] = await db.query<Storage>(sql`
    SELECT split_part(current_setting('server_version'), ' ', 1) AS version,
      pg_database_size(current_database()) AS bytes,
      (SELECT sum(numbackends) FROM pg_stat_database) AS connections,
      current_setting('max_connections')::int AS "maxConnections",
      (SELECT json_agg(t) FROM (
        SELECT relname AS name, ${bytes} AS bytes FROM pg_class
        WHERE relkind = 'r' AND relnamespace = (SELECT relnamespace FROM pg_class WHERE oid = 'profiles'::regclass)
        ORDER BY 2 DESC NULLS LAST, 1 LIMIT ${LARGEST_TABLES}) t) AS tables`);
  if (!storage) throw new Error("PostgreSQL did not describe itself");
  return { ...storage, bytes: storage.bytes + onWorkers };
}
