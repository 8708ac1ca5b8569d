import type { Portrait } from "../portrait";
import { limitGuessing, refuseWhileWaiting } from "./guessing";
import { perPortrait } from "./per-portrait";
import type { Actor } from "./permissions";
import { randomToken, sha256 } from "./secrets";
import { type Credentials, checkPassword } from "./users";

/** Also how long an old password may go on working in a process that has seen it. */
export const REMEMBER_MS = 60_000;

const SALT = randomToken();
const checksOf = perPortrait(() => new Map<string, { actor: Promise<Actor | undefined>; until: number }>());

/** For HTTP Basic, which sends the password with every request: a right one is hashed once a minute, not each time. */
export async function actorOfPassword(portrait: Portrait, credentials: Credentials, address: string) {
  const guesser = { address, username: credentials.username };
  // Before the look-up, which would otherwise confirm guesses at any speed.
  refuseWhileWaiting(portrait, guesser);

  const checks = checksOf(portrait);
  const key = sha256(JSON.stringify([SALT, credentials.username.toLowerCase(), credentials.password]));
  const remembered = checks.get(key);
  if (remembered && remembered.until > portrait.clock.now()) return remembered.actor;

  const actor = limitGuessing(portrait, guesser, () => checkPassword(portrait, credentials));
  checks.set(key, { actor, until: portrait.clock.now() + REMEMBER_MS });
  if (!(await actor.catch(() => undefined))) checks.delete(key);
  return actor;
}
