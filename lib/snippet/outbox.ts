import type { ContextResponse } from "@/lib/model/context";
import type { Visitor } from "./visitor";

const MAX_WAITING = 100;
const TIMEOUT_MS = 10_000;
/** Browsers let 64 kB in all outlive a page, and refuse a request that would exceed it. */
const MAX_KEEPALIVE_LENGTH = 16_000;

interface Letter {
  url: string;
  body: object;
  /** Gets nothing when the request was dropped or failed. */
  answer(context?: ContextResponse): void;
}

/**
 * Stands in for the tracker's own transport, which loses requests when the page closes, lets them overtake each other,
 * knows nothing of consent and never names the profile.
 */
export class Outbox {
  private readonly waiting: Letter[] = [];
  private underWay = 0;

  constructor(
    private readonly visitor: Visitor,
    private readonly onContext: (context: ContextResponse) => void,
  ) {
    document.addEventListener("visibilitychange", () => this.next());
    addEventListener("pagehide", () => this.flush());
  }

  send(url: string, body: object): Promise<ContextResponse | undefined> {
    return new Promise((answer) => {
      // A copy, since the caller may change its objects while they wait.
      if (this.waiting.length < MAX_WAITING) this.waiting.push({ url, body: JSON.parse(JSON.stringify(body)), answer });
      else answer(undefined);
      this.next();
    });
  }

  /** One request at a time keeps events in order. A hidden page may be closed unannounced, so it holds nothing back. */
  next(): void {
    if (document.hidden || this.visitor.permission() === "denied") this.flush();
    else if (this.underWay === 0) this.flush(1);
  }

  flush(count = MAX_WAITING): void {
    const permission = this.visitor.permission();
    if (permission === "awaited") return;
    for (const letter of this.waiting.splice(0, count)) {
      if (permission === "allowed") void this.post(letter);
      else letter.answer();
    }
  }

  private async post({ url, body, answer }: Letter): Promise<void> {
    const ids = this.visitor.ids();
    const text = JSON.stringify({ ...body, ...ids });
    this.underWay++;
    try {
      const response = await fetch(url, {
        method: "POST",
        body: text,
        credentials: "include",
        keepalive: text.length < MAX_KEEPALIVE_LENGTH,
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      if (!response.ok) throw new Error(await response.text());
      const context: ContextResponse = await response.json();
      // The visitor may have been forgotten meanwhile.
      if (this.visitor.currentSessionId() === ids.sessionId) this.onContext(context);
      answer(context);
    } catch (error) {
      console.warn("Portrait could not record this:", error);
      answer();
    }
    this.underWay--;
    this.next();
  }
}
