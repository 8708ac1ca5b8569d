import { type ClientResponse, hc } from "hono/client";
import type { Api } from "@/lib/http/api";
import type { ErrorBody } from "@/lib/http/errors";

export const api = hc<Api>("/api");

/** The typed client puts a parameter into the path as it is, and an id may hold any character. */
export const byId = (id: string) => ({ param: { id: encodeURIComponent(id) } });

/** An answer other than 2xx. The status is 0 when the server could not be reached. */
export class ApiError extends Error {
  override readonly name = "ApiError";

  constructor(
    readonly status: number,
    readonly body: ErrorBody,
  ) {
    super(body.errorMessage);
  }
}

export const hasStatus = (error: unknown, status: number): error is ApiError =>
  error instanceof ApiError && error.status === status;

/** What the server said about one field of the request, for showing beside that field. */
export function problemAt(error: unknown, ...path: (string | number)[]): string | undefined {
  if (!(error instanceof ApiError)) return undefined;
  return error.body.problems?.find((problem) => path.every((step, index) => problem.path[index] === step))?.message;
}

function unreachable(error: unknown): never {
  if (error instanceof DOMException && error.name === "AbortError") throw error;
  throw new ApiError(0, { errorMessage: "Portrait cannot be reached. Check your connection and try again." });
}

type BodyOf<Answer> = Answer extends ClientResponse<infer Body, number, string> ? Body : unknown;

/** The JSON of a successful answer: `unwrap(api.overview.$get())`. Anything else throws an `ApiError`. */
export async function unwrap<Answer extends Pick<Response, "ok" | "status" | "text">>(
  request: Promise<Answer>,
): Promise<BodyOf<Answer>> {
  const response = await request.catch(unreachable);
  const text = await response.text().catch(unreachable);
  if (response.ok) return JSON.parse(text || "null");
  throw new ApiError(response.status, errorBodyOf(text, response.status));
}

/** A proxy in front of Portrait may answer with a page of its own. */
function errorBodyOf(text: string, status: number): ErrorBody {
  const fallback = { errorMessage: `The server answered with status ${status}` };
  try {
    return { ...fallback, ...JSON.parse(text) };
  } catch {
    return fallback;
  }
}
