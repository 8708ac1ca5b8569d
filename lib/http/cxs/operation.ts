import type { Context } from "hono";
import { z } from "zod";
import { compareText } from "@/lib/conditions/values";
import { parseInput } from "@/lib/model/errors";
import type { Actor, Permission } from "@/lib/services/accounts/permissions";
import type { Portrait } from "@/lib/services/portrait";
import { can } from "../access";
import { queryParams, readJson } from "../input";
import { type Env, routes } from "../routes";
import { toWire } from "./wire";

// A route of /cxs is declared once. The declaration parses the request, shapes the answer and documents both.

export type Method = "get" | "post" | "put" | "delete";

export interface Content {
  mediaType: string;
  schema?: z.core.$ZodType;
}

export interface Contract {
  summary: string;
  description?: string;
  /** Absent on the routes that visitors call. */
  permission?: Permission;
  query?: z.ZodObject;
  /** Header names and their meaning. */
  headers?: Record<string, string>;
  /** JSON. An empty body counts as `{}`. */
  body?: z.ZodType;
  /** A body that the handler reads for itself. */
  takes?: Content;
  /** JSON. When it is optional, a missing item is 204. */
  returns?: z.ZodType;
  /** An answer that the handler writes for itself. */
  gives?: Content;
  /** The status of an answer that has no body. */
  status?: 200 | 204;
}

export interface Documented extends Contract {
  method: Method;
  path: string;
}

export interface Operation extends Documented {
  permission: Permission;
  handle(c: Context<Env>): Promise<Response>;
}

type ParamsOf<Path extends string> = Path extends `${string}:${infer Name}/${infer Rest}`
  ? Name | ParamsOf<Rest>
  : Path extends `${string}:${infer Name}`
    ? Name extends `${infer Bare}{${string}`
      ? Bare
      : Name
    : never;

interface Call<Path extends string, Declared extends Contract> {
  portrait: Portrait;
  actor: Actor;
  params: Record<ParamsOf<Path>, string>;
  query: z.output<Declared["query"]>;
  body: z.output<Declared["body"]>;
  /** Aborts when the caller hangs up. */
  signal: AbortSignal;
  c: Context<Env>;
}

type Result<Declared> = Declared extends { returns: infer Schema }
  ? z.input<Schema>
  : Declared extends { gives: Content }
    ? Response
    : unknown;

const declare =
  (method: Method) =>
  <Path extends string, Declared extends Contract & { permission: Permission }>(
    path: Path,
    contract: Declared,
    run: (call: Call<Path, Declared>) => Result<Declared> | Promise<Result<Declared>>,
  ): Operation => ({
    ...contract,
    method,
    path,
    async handle(c: Context<Env, string, { out: { query: object } }>) {
      const body = contract.body && parseInput(contract.body, (await readJson(c)) ?? {});
      const call = { ...c.var, params: c.req.param(), query: c.req.valid("query"), body, signal: c.req.raw.signal, c };
      // The path and the two schemas have given these their types, which the compiler cannot follow.
      const result = await run(call as Call<Path, Declared>);
      if (result instanceof Response) return result;
      if (!contract.returns || result === undefined) return c.body(null, contract.status ?? 204);
      return c.json(toWire(contract.returns, result));
    },
  });

export const READ = { permission: "definitions:read" } as const;
export const WRITE = { permission: "definitions:write" } as const;
export const READ_PEOPLE = { permission: "profiles:read" } as const;
export const WRITE_PEOPLE = { permission: "profiles:write" } as const;
export const ERASE_PEOPLE = { permission: "profiles:erase" } as const;

export const get = declare("get");
export const post = declare("post");
export const put = declare("put");
export const remove = declare("delete");

/** Literal steps sort before parameters, so that /profiles/count is never read as a profile's id. */
const precedence = ({ path }: Operation) => path.replace(/[^/]+/g, (step) => (step.startsWith(":") ? "1" : "0"));

export function mount(operations: Operation[]) {
  const app = routes();
  for (const operation of operations.toSorted((a, b) => compareText(precedence(a), precedence(b)))) {
    const { method, path, permission, query = z.object({}), handle } = operation;
    app.on(method, path, can(permission), queryParams(query), handle);
  }
  return app;
}

/** A yes or no in a query string. */
export const flag = (description: string) =>
  z
    .union([z.stringbool(), z.literal("")], "Expected true or false")
    .optional()
    .transform(Boolean)
    .describe(description);
