/** How one try went. `failed` may go better next time; `refused` will not; `skipped` was rightly not sent. */
export interface Outcome {
  result: "delivered" | "failed" | "refused" | "skipped";
  /** What the receiver answered, or why nothing was sent. */
  detail: string;
  /** The HTTP or SMTP status. */
  code?: number;
  /** How long the receiver asked us to stay away. */
  retryAfterSeconds?: number;
}

export interface Attempt extends Outcome {
  at: string;
  durationMs: number;
}

/** Thrown for a message that no later try could send. */
export class RefusedError extends Error {
  override readonly name = "RefusedError";
}
