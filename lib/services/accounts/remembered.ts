import { perPortrait } from "../per-portrait";
import type { Portrait } from "../portrait";

/** The longest that a process goes on believing a check, should the signal of a change not reach it. */
export const REMEMBER_MS = 60_000;

const ACCESS_CHANGED = "access";

const memoriesOf = perPortrait((portrait) => {
  const memories = new Set<Map<string, unknown>>();
  const forget = () => {
    for (const memory of memories) memory.clear();
  };
  portrait.signals.on(ACCESS_CHANGED, forget);
  return { memories, forget };
});

/** Makes a memory for a check of credentials that is too costly to repeat with every request. Only a yes is kept. */
export function rememberedChecks<Result>() {
  const checksOf = perPortrait((portrait) => {
    const checks = new Map<string, { result: Promise<Result | undefined>; until: number }>();
    memoriesOf(portrait).memories.add(checks);
    return checks;
  });
  return async (portrait: Portrait, key: string, check: () => Promise<Result | undefined>) => {
    const checks = checksOf(portrait);
    const remembered = checks.get(key);
    if (remembered && remembered.until > portrait.clock.now()) return remembered.result;
    const result = check();
    checks.set(key, { result, until: portrait.clock.now() + REMEMBER_MS });
    if (!(await result.catch(() => undefined))) checks.delete(key);
    return result;
  };
}

/** After a password, a role or a key has changed: every process checks afresh. */
export async function forgetChecks(portrait: Portrait): Promise<void> {
  memoriesOf(portrait).forget();
  await portrait.signals.send(ACCESS_CHANGED);
}
