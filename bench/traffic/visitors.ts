import { randomBytes, randomUUID } from "node:crypto";
import { EVENT_DECK, eventOn, ORIGIN, PAGES, pageItem, storedProfileId } from "../site";
import type { Answer } from "./connection";

const RETURNING_SHARE = 0.7;
const LONGEST_VISIT = 9;

const USER_AGENTS = Array.from({ length: 40 }, (_, n) =>
  n % 2
    ? `Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/${110 + n}.0.0.0 Safari/537.36`
    : `Mozilla/5.0 (iPhone; CPU iPhone OS 17_${n} like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/17.${n} Mobile/15E148 Safari/604.1`,
);

const below = (limit: number) => Math.floor(Math.random() * limit);

export interface Visit {
  sessionId: string;
  profileId?: string;
  userAgent?: string;
  page?: number;
  requestsLeft: number;
}

/** Who comes: for a server whose profiles are not known, returning visitors are those who came earlier in the run. */
export type Audience = { storedPeople: number } | { only: string } | "newOnly" | "unknown";

/**
 * Visits of one to nine requests, as the official tracker makes them: a view goes to context.json and any other event
 * to the collector. Every request carries one event, with a serial number in its page's address.
 */
export class Visitors {
  readonly mark = `run${randomBytes(4).toString("hex")}-`;
  /** The serial numbers of the events that were answered with 200. */
  readonly acknowledged: number[] = [];
  private readonly seen: string[] = [];
  private serial = 0;

  constructor(
    private readonly url: URL,
    private readonly audience: Audience,
  ) {}

  arrive(): Visit {
    return {
      sessionId: randomUUID(),
      profileId: this.someone(),
      userAgent: USER_AGENTS[below(USER_AGENTS.length)],
      requestsLeft: 1 + below(LONGEST_VISIT),
    };
  }

  /** Makes the visit's next request, and says whether it was accepted. */
  async step(visit: Visit, send: (request: string) => Promise<Answer>): Promise<boolean> {
    const serial = this.serial++;
    const { status, head } = await send(this.requestOf(visit, `?n=${this.mark}${serial}`));
    visit.requestsLeft--;
    if (status !== 200) return false;
    this.acknowledged.push(serial);
    visit.profileId ??= head.match(/context-profile-id=([^;]+)/)?.[1];
    if (this.audience === "unknown" && visit.requestsLeft === 0 && visit.profileId) this.seen.push(visit.profileId);
    return true;
  }

  private someone(): string | undefined {
    const { audience, seen } = this;
    if (typeof audience === "object" && "only" in audience) return audience.only;
    if (audience === "newOnly" || Math.random() >= RETURNING_SHARE) return undefined;
    return audience === "unknown" ? seen[below(seen.length)] : storedProfileId(below(audience.storedPeople));
  }

  private requestOf(visit: Visit, query: string): string {
    const type = visit.page === undefined ? "view" : (EVENT_DECK[below(EVENT_DECK.length)] ?? "view");
    if (type === "view" || visit.page === undefined) visit.page = below(PAGES);
    const { sessionId, page, profileId, userAgent } = visit;
    const events = [eventOn(type, page, below(1e6), query)];
    const body = JSON.stringify(
      type === "view" ? { sessionId, source: pageItem(page), requireSegments: true, events } : { sessionId, events },
    );
    return [
      `POST ${this.url.pathname.replace(/\/$/, "")}/cxs/${type === "view" ? "context.json" : "eventcollector"} HTTP/1.1`,
      `Host: ${this.url.host}`,
      `Origin: ${ORIGIN}`,
      `User-Agent: ${userAgent}`,
      "Accept: application/json",
      "Content-Type: text/plain;charset=UTF-8",
      ...(profileId ? [`Cookie: context-profile-id=${profileId}`] : []),
      `Content-Length: ${body.length}`,
      "",
      body,
    ].join("\r\n");
  }
}
