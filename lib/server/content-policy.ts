import { createHash, randomBytes } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

const policyWith = (scripts: string) =>
  [
    "default-src 'self'",
    `script-src 'self' ${scripts}`,
    // Charts, menus and the canvas place themselves with style attributes.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");

const hashesOf = (html: string) =>
  [...html.matchAll(/<script\b[^>]*>([^<].*?)<\/script>/gs)]
    .map(([, script = ""]) => `'sha256-${createHash("sha256").update(script).digest("base64")}'`)
    .join(" ");

/** The inline scripts of each page that was built ahead of time, by its path. */
function readBuiltPages(root: string): Map<string, string> {
  const folder = path.join(root, ".next", "server", "app");
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".html"));
  const pathOf = (file: string) => `/${file.replaceAll(path.sep, "/").replace(/(^index)?\.html$/, "")}`;
  return new Map(files.map((file) => [pathOf(file), hashesOf(readFileSync(path.join(folder, file), "utf8"))]));
}

/**
 * Gives the function that makes a page's Content-Security-Policy, under which no inline script runs but Next's own.
 * A page built ahead of time is known by its scripts' hashes. One rendered on request marks them with a nonce, which
 * Next takes from the same header on the request.
 */
export function contentPolicies(root: string, dev: boolean): (pathname: string) => string {
  if (dev) return () => policyWith("'unsafe-inline' 'unsafe-eval'");
  const built = readBuiltPages(root);
  return (pathname) => {
    const hashes = built.get(pathname.replace(/(?<=.)\/$/, "")) ?? built.get("/_not-found") ?? "";
    return policyWith(`'nonce-${randomBytes(16).toString("base64")}' ${hashes}`);
  };
}
