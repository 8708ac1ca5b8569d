import sql from "sql-template-tag";
import type { Properties } from "@/lib/model/json";
import type { Queryable } from "../database";
import { personSearchSql } from "../people/search";

/** A few people by name, email or id. One whose id it is exactly comes first. */
export const findPeople = (db: Queryable, search: string, limit: number) =>
  db.query<{ itemId: string; properties: Properties }>(sql`
    SELECT id AS "itemId", properties FROM (
      SELECT id, properties FROM profiles WHERE id = ${search}
      UNION (SELECT id, properties FROM profiles p WHERE ${personSearchSql(search)} LIMIT ${limit})
    ) found ORDER BY id <> ${search}, id LIMIT ${limit}`);
