import type { Context } from "hono";
import type { Env } from "./routes";

const CONTENT_TYPES: Record<string, string> = {
  csv: "text/csv; charset=utf-8",
  jsonl: "application/x-ndjson; charset=utf-8",
  json: "application/json",
};

/**
 * Answers with a file that is written while it is sent, no faster than the client takes it. A failure on the way
 * breaks the connection, so that half a file never looks whole.
 */
export function download(c: Context<Env>, fileName: string, pieces: AsyncIterable<string>): Response {
  const iterator = pieces[Symbol.asyncIterator]();
  const source: UnderlyingDefaultSource<Uint8Array> = {
    async pull(controller) {
      try {
        const { done, value } = await iterator.next();
        if (done) controller.close();
        else controller.enqueue(Buffer.from(value));
      } catch (error) {
        c.var.portrait.log.warn({ err: error, route: c.req.routePath }, "A download was cut short");
        controller.error(error);
      }
    },
    cancel: async () => void (await iterator.return?.()),
  };
  const safeName = fileName.replace(/[^\w.-]+/g, "-").slice(-100);
  return c.body(new ReadableStream(source, { highWaterMark: 0 }), 200, {
    "Content-Type": CONTENT_TYPES[safeName.split(".").at(-1) ?? ""] ?? "application/octet-stream",
    "Content-Disposition": `attachment; filename="${safeName}"`,
    "Cache-Control": "no-store",
  });
}
