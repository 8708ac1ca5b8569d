import type { Portrait } from "../portrait";
import { limitGuessing, refuseWhileWaiting } from "./guessing";
import type { Actor } from "./permissions";
import { rememberedChecks } from "./remembered";
import { randomToken, sha256 } from "./secrets";
import { type Credentials, checkPassword } from "./users";

const SALT = randomToken();
const remembering = rememberedChecks<Actor>();

/** For HTTP Basic, which sends the password with every request: a right one is hashed once a minute, not each time. */
export async function actorOfPassword(portrait: Portrait, credentials: Credentials, address: string) {
  const guesser = { address, username: credentials.username };
  // Before the look-up, which would otherwise confirm guesses at any speed.
  refuseWhileWaiting(portrait, guesser);
  const key = sha256(JSON.stringify([SALT, credentials.username.toLowerCase(), credentials.password]));
  return remembering(portrait, key, () => limitGuessing(portrait, guesser, () => checkPassword(portrait, credentials)));
}
