import { messageOf } from "@/lib/model/errors";
import { sqlState } from "../database";

/** The connection, a lock, the disk or a restart of the database: the same work may succeed later. */
export const isTransient = (error: unknown) =>
  /^(08|40|53|55|57)/.test(sqlState(error) ?? "") || /connect|EPIPE|ETIMEDOUT|reach database/i.test(messageOf(error));
