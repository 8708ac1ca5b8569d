import { z } from "zod";
import { pruneDeliveries } from "@/lib/db/deliveries";
import type { Delivery } from "@/lib/db/generated/client";
import type { Message } from "@/lib/model/delivery";
import { ConflictError, NotFoundError } from "@/lib/model/errors";
import type { Portrait } from "../portrait";
import type { Attempt } from "./outcome";

export const DELIVERIES_SIGNAL = "deliveries";

const STATUSES = ["pending", "delivered", "failed", "skipped"] as const;
export type DeliveryStatus = (typeof STATUSES)[number];

const KEPT_DAYS = 30;
const KEPT_DELIVERIES = 100_000;

export const deliveryQuerySchema = z.object({
  ruleId: z.string().optional(),
  profileId: z.string().optional(),
  status: z.enum(STATUSES).optional(),
  offset: z.coerce.number().int().min(0).max(1_000_000_000).default(0),
  limit: z.coerce.number().int().min(1).max(200).default(50),
});

/** A webhook's secret and the values of its headers stay out of the log. */
function withoutSecrets(message: Message) {
  if (message.channel === "mail") return message;
  const { secret: _secret, headers, ...rest } = message;
  return { ...rest, headerNames: Object.keys(headers) };
}

function toEntry({ message, attempts, status, ...rest }: Delivery) {
  // Only the engine and the queue write these columns.
  const stored = { message, attempts, status } as unknown as {
    message: Message;
    attempts: Attempt[];
    status: DeliveryStatus;
  };
  return { ...rest, ...stored, message: withoutSecrets(stored.message) };
}

/** The newest first. `counts` ignores the filter on status, so that it can label the choices. */
export async function listDeliveries({ db }: Portrait, query: z.output<typeof deliveryQuerySchema>) {
  const { status, offset, limit, ...where } = query;
  const [rows, groups] = await Promise.all([
    db.prisma.delivery.findMany({
      where: { ...where, status },
      orderBy: [{ createdAt: "desc" }, { id: "desc" }],
      skip: offset,
      take: limit,
    }),
    db.prisma.delivery.groupBy({ by: ["status"], where, _count: true }),
  ]);
  const count = (wanted?: DeliveryStatus) =>
    groups.reduce((sum, group) => (!wanted || group.status === wanted ? sum + group._count : sum), 0);
  return {
    deliveries: rows.map(toEntry),
    total: count(status),
    counts: {
      pending: count("pending"),
      delivered: count("delivered"),
      failed: count("failed"),
      skipped: count("skipped"),
    },
  };
}

/** Queues failed deliveries again, under their old idempotency keys. */
export async function retryFailed({ db, clock, signals }: Portrait, where: { id?: string; ruleId?: string }) {
  const { count } = await db.prisma.delivery.updateMany({
    where: { ...where, status: "failed" },
    data: { status: "pending", nextAttemptAt: new Date(clock.now()) },
  });
  await signals.send(DELIVERIES_SIGNAL);
  return { retried: count };
}

export async function retryDelivery(portrait: Portrait, id: string) {
  const outcome = await retryFailed(portrait, { id });
  if (outcome.retried > 0) return outcome;
  const found = await portrait.db.prisma.delivery.findFirst({ where: { id }, select: { status: true } });
  if (!found) throw new NotFoundError(`There is no delivery ${id}`);
  throw new ConflictError(`Only a failed delivery can be retried, and this one is ${found.status}`);
}

export const pruneLog = ({ db, clock }: Portrait, keep = KEPT_DELIVERIES) =>
  pruneDeliveries(db, new Date(clock.now() - KEPT_DAYS * 86_400_000), keep);
