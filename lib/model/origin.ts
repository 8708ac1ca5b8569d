import { z } from "zod";

const WILDCARD = "://*.";

/** As a browser writes it in `Origin`: no path, no default port, the host in lower case and in ASCII. */
function normalise(text: string): string | undefined {
  const plain = text.trim().replace(WILDCARD, "://");
  if (!/^https?:\/\/[^/*@?#\s]+\/?$/i.test(plain) || !URL.canParse(plain)) return undefined;
  const { origin } = new URL(plain);
  return text.includes(WILDCARD) ? origin.replace("://", WILDCARD) : origin;
}

/** An origin, or all the subdomains of one: `https://*.example.com`. */
export const originPattern = z
  .string()
  .max(300)
  .transform((text, context) => {
    const origin = normalise(text);
    if (origin) return origin;
    context.addIssue(`"${text}" is not an origin such as https://shop.example.com or https://*.example.com`);
    return z.NEVER;
  })
  .pipe(z.string());

export function matchesOrigin(pattern: string, origin: string): boolean {
  const at = pattern.indexOf(WILDCARD);
  if (at < 0) return pattern === origin;
  return origin.startsWith(`${pattern.slice(0, at)}://`) && origin.endsWith(`.${pattern.slice(at + WILDCARD.length)}`);
}
