// Reads from a Unomi, or from another Portrait. Nothing here changes anything there.
import { z } from "zod";
import type { Condition } from "@/lib/model/condition";
import { messageOf } from "@/lib/model/errors";

const TIMEOUT_MS = 120_000;
const SCROLL_VALIDITY = "10m";

export const EVERYTHING: Condition = { type: "matchAllCondition", parameterValues: {} };

/** The source did not answer, or answered in part. Asking again may help. */
export class SourceTrouble extends Error {}

export const listPage = z.looseObject({
  list: z.array(z.unknown()),
  totalSize: z.number(),
  scrollIdentifier: z.string().nullish(),
});

export class Source {
  /** Without `/cxs` and without credentials. */
  readonly address: string;

  constructor(
    url: URL,
    private readonly authorization: string,
    private readonly fetcher: (url: string, init: RequestInit) => Response | Promise<Response> = fetch,
  ) {
    this.address = url.origin + url.pathname.replace(/(\/cxs)?\/*$/, "");
  }

  /** A GET, or a POST of `body`. Undefined when there is no such item, or no such route in that version. */
  async read<Schema extends z.ZodType>(schema: Schema, path: string, body?: object | string) {
    const url = `${this.address}/cxs${path}`;
    const { status, text, location } = await this.send(url, body).catch((error) => {
      throw new SourceTrouble(`${this.address} cannot be reached (${messageOf(error.cause ?? error)})`);
    });
    if (status === 204 || status === 404) return undefined;
    if (status === 401 || status === 403) throw new Error(`${this.address} refuses these credentials (${status})`);
    if (location && status < 400)
      throw new Error(`${url} redirects to ${location}. Give the address that it leads to.`);
    if (status === 429 || status >= 500) throw new SourceTrouble(`${url} answered ${status}`);
    if (status !== 200) throw new Error(`${url} answered ${status}: ${text.slice(0, 200)}`);
    try {
      return schema.parse(JSON.parse(text));
    } catch {
      throw new Error(`${url} does not answer as Unomi does`);
    }
  }

  private async send(url: string, body?: object | string) {
    const isText = typeof body === "string";
    const response = await this.fetcher(url, {
      method: body === undefined ? "GET" : "POST",
      headers: { Authorization: this.authorization, "Content-Type": isText ? "text/plain" : "application/json" },
      body: isText ? body : JSON.stringify(body),
      // Credentials go to the address that was given and to no other.
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    return { status: response.status, location: response.headers.get("location"), text: await response.text() };
  }

  /**
   * Every match, a page at a time. Unomi moves a scroll on even if its answer is lost, so after any trouble the scroll
   * is given up and must be started again. It also scrolls only when it is given a condition.
   */
  async *scroll(path: string, query: { condition: Condition; limit: number; sortby?: string }) {
    const next = (asked: object) => this.read(listPage, path, { ...asked, scrollTimeValidity: SCROLL_VALIDITY });
    let page = await next(query);
    const total = page?.totalSize ?? 0;
    let count = 0;
    while (page && page.list.length > 0) {
      const { list, scrollIdentifier } = page;
      count += list.length;
      if (!scrollIdentifier && count < total) {
        throw new Error(`${this.address} cannot scroll through ${path}. Upgrade that Unomi first.`);
      }
      // The next page travels while this one is stored.
      const coming = scrollIdentifier ? next({ scrollIdentifier }) : undefined;
      coming?.catch(() => {});
      yield { items: list, total };
      page = scrollIdentifier ? await coming : { ...page, list: [] };
    }
    if (count < total) throw new SourceTrouble(`${this.address} gave only ${count} of ${total} items for ${path}`);
    if (!page && count === 0) throw new Error(`${this.address} has no route /cxs${path}`);
  }
}
