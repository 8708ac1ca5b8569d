import type { Context, MiddlewareHandler } from "hono";
import type { z } from "zod";
import { InputError, parseInput } from "@/lib/model/errors";
import { parseJson, storableText } from "@/lib/model/json";
import type { Env } from "./routes";

export const MAX_BODY_BYTES = 10_000_000;

/** The body as UTF-8 text, whatever its content type. Bytes are counted as they arrive. */
export async function readText(c: Context<Env>, maxBytes = MAX_BODY_BYTES): Promise<string> {
  const tooLarge = () => InputError.at([], `The body is larger than ${maxBytes.toLocaleString("en")} bytes`);
  const declared = c.req.header("content-length");
  if (Number(declared) > maxBytes) throw tooLarge();
  // HTTP delivers no more than the declared length, and this way needs no web stream.
  if (declared !== undefined) return c.req.text();

  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of c.req.raw.body ?? []) {
    size += chunk.byteLength;
    if (size > maxBytes) throw tooLarge();
    chunks.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}

/** The body as JSON; undefined when it is empty. */
export async function readJson(c: Context<Env>, maxBytes?: number): Promise<unknown> {
  const text = await readText(c, maxBytes);
  return text.trim() === "" ? undefined : parseJson(text);
}

type Validator<Target extends string, Schema extends z.ZodType, Sent> = MiddlewareHandler<
  Env,
  string,
  { in: Record<Target, Sent>; out: Record<Target, z.output<Schema>> }
>;

/** Parses the body for `c.req.valid("json")`. An empty body counts as `{}`. */
export const jsonBody =
  <Schema extends z.ZodType<object>>(schema: Schema, maxBytes?: number): Validator<"json", Schema, z.input<Schema>> =>
  async (c, next) => {
    c.req.addValidatedData("json", parseInput(schema, (await readJson(c, maxBytes)) ?? {}));
    await next();
  };

/** Parses the query string for `c.req.valid("query")`. A repeated parameter is a list. */
export const queryParams =
  <Schema extends z.ZodType<object>>(
    schema: Schema,
  ): Validator<"query", Schema, { [Name in keyof z.input<Schema>]?: string | string[] }> =>
  async (c, next) => {
    const entries = Object.entries(c.req.queries()).map(([name, values]) => {
      const texts = values.map(storableText);
      return [name, texts.length === 1 ? texts[0] : texts];
    });
    c.req.addValidatedData("query", parseInput(schema, Object.fromEntries(entries)));
    await next();
  };
