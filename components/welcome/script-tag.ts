import { fold } from "@/lib/conditions/fold";

/** An address gives its host, "https://www.example.com/shop" becoming "example.com". A name gives a slug. */
export function scopeOf(site: string): string {
  const host = site.trim().match(/^(?:https?:\/\/)?(?:www\.)?([\w-]+(?:\.[\w-]+)*)(?::\d+)?(?:[/?#].*)?$/i)?.[1];
  const words = fold(site).match(/[\p{L}\p{N}]+/gu) ?? ["my-site"];
  return (host?.toLowerCase() ?? words.join("-")).slice(0, 100);
}

const sourceAt = (origin: string) => `${origin}/tracker/portrait.js`;

export const scriptTag = (origin: string, scope: string, waitsForConsent: boolean) =>
  `<script async src="${sourceAt(origin)}" data-scope="${scope}"${waitsForConsent ? " data-wait-for-consent" : ""}></script>`;

/** Adds the tag to the page that is open, from the browser's console. */
export const consoleLine = (origin: string, scope: string) =>
  `s = document.createElement("script"); s.src = "${sourceAt(origin)}"; s.dataset.scope = "${scope}"; document.head.append(s)`;
