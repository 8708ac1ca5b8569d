import type { z } from "zod";

/** Where a value stands in a JSON document. */
export type Pointer = readonly (string | number)[];

export interface Problem {
  path: Pointer;
  message: string;
}

export function formatPointer(path: Pointer): string {
  return path
    .map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`))
    .join("")
    .replace(/^\./, "");
}

const formatProblem = ({ path, message }: Problem) => (path.length ? `${formatPointer(path)}: ${message}` : message);

const PROBLEMS_IN_MESSAGE = 5;

/** The caller sent something that cannot be accepted. Each problem names its field. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(readonly problems: readonly Problem[]) {
    super(problems.slice(0, PROBLEMS_IN_MESSAGE).map(formatProblem).join("; "));
  }

  static at(path: Pointer, message: string): InputError {
    return new InputError([{ path, message }]);
  }
}

export class NotFoundError extends Error {
  override readonly name = "NotFoundError";
}

/** The request is sound but clashes with what is stored, as a save over someone else's newer version does. */
export class ConflictError extends Error {
  override readonly name = "ConflictError";

  constructor(
    message: string,
    readonly current?: unknown,
  ) {
    super(message);
  }
}

/** The server cannot do this now; the same request may succeed later. */
export class UnavailableError extends Error {
  override readonly name = "UnavailableError";
}

/** The caller must wait before asking again. */
export class TooManyRequestsError extends Error {
  override readonly name = "TooManyRequestsError";

  constructor(
    reason: string,
    readonly waitSeconds: number,
  ) {
    super(`${reason} Try again in ${waitSeconds} ${waitSeconds === 1 ? "second" : "seconds"}.`);
  }
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

/** Runs `work`, placing any problem it reports under `prefix`. */
export function within<T>(prefix: Pointer, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map(({ path, message }) => ({ path: [...prefix, ...path], message })));
  }
}

export function parseInput<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  throw new InputError(
    result.error.issues.map(({ path, message }) => ({
      path: path.map((step) => (typeof step === "number" ? step : String(step))),
      message,
    })),
  );
}
