import { Crawler } from "es6-crawler-detect";

// Who the visitor is and what they chose, kept in the site's own cookies: a browser withholds Portrait's from other sites.

const MINUTE = 60;
const YEAR = 365 * 24 * 60 * MINUTE;
const ID = /^[\w@.-]{1,60}$/;

function cookie(name: string, lifeSeconds: number, domain: string | undefined) {
  function write(value: string, seconds: number) {
    const options = [domain && `Domain=${domain}`, location.protocol === "https:" && "Secure"].filter(Boolean);
    // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is missing over plain HTTP.
    document.cookie = [`${name}=${value}`, "Path=/", `Max-Age=${seconds}`, "SameSite=Lax", ...options].join("; ");
  }
  return {
    get: () =>
      document.cookie
        .split("; ")
        .map((pair) => pair.split("="))
        .find(([key, value = ""]) => key === name && ID.test(value))?.[1],
    set: (value: string) => write(value, lifeSeconds),
    remove: () => write("", 0),
  };
}

/** An id is all it takes to read a profile, so it must not be guessable. */
const randomId = () =>
  Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");

/** A developer's own automated browser counts as a visitor, so that their tests see events. */
const isRobot = () =>
  !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(location.hostname) && new Crawler().isCrawler(navigator.userAgent);

export function visitorOf({ waitForConsent, cookieDomain }: DOMStringMap) {
  const session = cookie("portrait-session-id", 30 * MINUTE, cookieDomain);
  const profile = cookie("portrait-profile-id", YEAR, cookieDomain);
  const choice = cookie("portrait-tracking", YEAR, cookieDomain);
  const cannotBeTracked = !navigator.cookieEnabled || isRobot();
  const waits = waitForConsent !== undefined && waitForConsent !== "false";
  return {
    profile,
    choice,
    permission(): "allowed" | "denied" | "awaited" {
      const chosen = cannotBeTracked ? "denied" : choice.get();
      if (chosen === "allowed" || chosen === "denied") return chosen;
      return waits ? "awaited" : "allowed";
    },
    /** The ids to send. Asking keeps the session alive, or starts one. */
    ids() {
      const sessionId = session.get() ?? randomId();
      session.set(sessionId);
      return { sessionId, profileId: profile.get() };
    },
    currentSessionId: session.get,
    forget() {
      session.remove();
      profile.remove();
    },
  };
}

export type Visitor = ReturnType<typeof visitorOf>;
