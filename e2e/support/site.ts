import { once } from "node:events";
import { createServer } from "node:http";
import { test as base } from "./index";

/** A desktop browser's. Trackers take a headless one for a robot. */
export const USER_AGENT =
  "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/141.0.0.0 Safari/537.36";

export const html = (head: string, body = "") =>
  `<!doctype html><html lang="en"><meta charset="utf-8"><title>Shop</title><link rel="icon" href="data:,">${head}<body>${body}`;

/** Adds `site`: someone's web site on another loopback port. `serve` takes its files by path, "*" for all others. */
export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  async site({}, use) {
    let files = {};
    const server = createServer((request, response) => {
      const { pathname } = new URL(request.url, "http://site");
      const type = pathname.endsWith(".js") ? "text/javascript" : "text/html";
      response.writeHead(200, { "Content-Type": `${type}; charset=utf-8` }).end(files[pathname] ?? files["*"]);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    await use({
      /** Gives the site's address. Portrait is at 127.0.0.1, so with any other host its cookie is not sent. */
      serve(pages: Record<string, string>, host = "127.0.0.1") {
        files = pages;
        return `http://${host}:${server.address().port}`;
      },
    });
    server.close().closeAllConnections();
  },
});
