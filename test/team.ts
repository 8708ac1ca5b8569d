import { onTestFinished } from "vitest";
import { createMember } from "@/lib/services/accounts/members";
import { openTestPortrait } from "./portrait";

export const PASSWORD = "a long password";

/** A Portrait of its own, and callers of its API. */
export async function openTeam(options = {}) {
  const opened = await openTestPortrait(options);
  onTestFinished(opened.close);

  /** Sends "METHOD /path" with these headers. An answer that sets a cookie gives the caller who has it as `signedIn`. */
  const caller =
    (headers = {}) =>
    async (route: string, body = undefined, more = {}) => {
      const [method, path] = route.split(" ");
      const response = await opened.app.request(path, {
        method,
        headers: { ...headers, ...more },
        body: JSON.stringify(body),
      });
      const text = await response.text();
      const isJson = text !== "" && response.headers.get("content-type")?.startsWith("application/json");
      const signedIn = caller({ Cookie: response.headers.getSetCookie()[0]?.split(";")[0] ?? "" });
      return { status: response.status, body: isJson ? JSON.parse(text) : text, signedIn };
    };
  const anyone = caller();
  const admin = caller(opened.adminHeaders);

  return {
    ...opened,
    anyone,
    admin,
    caller,
    withPassword: (username: string, password = PASSWORD) =>
      caller({ Authorization: `Basic ${btoa(`${username}:${password}`)}` }),
    signIn: async (username: string, headers = {}) =>
      (await anyone("POST /api/sign-in", { username, password: PASSWORD }, headers)).signedIn,
    addMember: (username: string, role: string, email = undefined) =>
      createMember(opened.portrait, { username, role, email, password: PASSWORD }, "admin"),
    /** The audit log as sentences, oldest first, without the making of the tests' own key. */
    async audit(query = "") {
      const { entries } = (await admin(`GET /api/audit${query}`)).body;
      return entries
        .filter(({ actor }) => actor !== "Portrait")
        .reverse()
        .map(({ actor, action, subject, detail, times }) =>
          [`${actor}:`, action, subject?.name, detail && `(${detail})`, times > 1 && `x${times}`]
            .filter(Boolean)
            .join(" "),
        );
    },
  };
}
