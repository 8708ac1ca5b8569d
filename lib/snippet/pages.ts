import { withoutSecrets } from "./secrets";

/** Time for a single-page app to redirect and to set its title. */
const SETTLE_MS = 100;

/** An app may keep its route after "#/" or "#!". Any other fragment is a place in the page. */
const route = () => location.hash.match(/^#[/!][^?]*/)?.[0] ?? "";
const pagePath = () => location.pathname + route();
const pageAddress = () => location.origin + location.pathname + location.search + route();

export function describePage(referringURL: string) {
  const referrerHost = referringURL ? new URL(referringURL).host : undefined;
  const tags = document.querySelectorAll<HTMLMetaElement>('meta[name^="portrait:"]');
  return {
    pageInfo: {
      pageID: pagePath().slice(0, 255),
      pageName: document.title,
      pagePath: pagePath(),
      destinationURL: withoutSecrets(pageAddress()),
      referringURL: withoutSecrets(referringURL) || undefined,
      referrerHost,
      sameDomainReferrer: referrerHost === location.host,
      language: document.documentElement.lang || undefined,
    },
    attributes: Object.fromEntries(Array.from(tags, ({ name, content }) => [name.slice("portrait:".length), content])),
  };
}

/** A name that is given several times has a list of values. */
export function groupValues(pairs: [name: string, value: string][]): Record<string, string | string[]> {
  const grouped = new Map<string, string | string[]>();
  for (const [name, value] of pairs) {
    const earlier = grouped.get(name);
    grouped.set(name, earlier === undefined ? value : [earlier, value].flat());
  }
  return Object.fromEntries(grouped);
}

export const pageParameters = () => groupValues([...new URLSearchParams(withoutSecrets(location.search))]);

/**
 * Reports this page and each later one. The function returned reports a page that is still settling at once, so that
 * what happens on a page never comes before its view.
 */
export function watchPages(onPage: (referringURL: string) => void): () => void {
  let shown = { path: "", search: "", url: document.referrer };
  let timer: number | undefined;

  function report() {
    const referringURL = shown.url;
    shown = { path: pagePath(), search: location.search, url: pageAddress() };
    onPage(referringURL);
  }
  function settle() {
    if (timer === undefined) return;
    clearTimeout(timer);
    timer = undefined;
    if (pagePath() !== shown.path || location.search !== shown.search) report();
  }
  function moved() {
    timer ??= window.setTimeout(settle, SETTLE_MS);
  }

  for (const method of ["pushState", "replaceState"] as const) {
    const original = history[method];
    history[method] = function (this: History, ...parameters) {
      if (method === "pushState") settle();
      original.apply(this, parameters);
      // Apps replace the query as someone types or filters, which is no new page.
      if (method === "pushState" || pagePath() !== shown.path) moved();
      else if (timer === undefined) shown.search = location.search;
    };
  }
  addEventListener("popstate", moved);
  addEventListener("pagehide", settle, { capture: true });
  addEventListener("pageshow", ({ persisted }) => persisted && report());
  report();
  return settle;
}
