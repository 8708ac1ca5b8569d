import type { Path } from "@/lib/conditions/path";
import { InputError, parseInput } from "@/lib/model/errors";
import { isForbiddenKey } from "@/lib/model/json";
import { type Profile, profile as profileSchema } from "@/lib/model/profile";
import { type Session, session as sessionSchema } from "@/lib/model/session";
import { checkGrowth, sizeOf } from "@/lib/model/size";
import { changeAt } from "./write";

/** The fields that rules may write, and how many steps a path into each must have. */
const WRITABLE: Record<"profile" | "session", Record<string, number>> = {
  profile: { properties: 2, systemProperties: 2, consents: 2, scores: 2, segments: 1 },
  session: { properties: 2, systemProperties: 2, size: 1 },
};

export function checkWritable(on: "profile" | "session", path: Path): void {
  const fields = WRITABLE[on];
  const [field = "", key] = path;
  const leastSteps = Object.hasOwn(fields, field) ? fields[field] : undefined;
  const hasBadStep = typeof key === "number" || path.some((step) => isForbiddenKey(String(step)));
  if (leastSteps === undefined || path.length < leastSteps || hasBadStep) {
    throw InputError.at([], `Only a name under ${Object.keys(fields).join(", ")} can be set, such as properties.city`);
  }
}

const isFreeForm = ([field]: Path) => field === "properties" || field === "systemProperties";

/** Counting up and stamping dates make nothing larger, so most changes are spared measuring the whole item. */
function changeWithinLimits<Item extends Profile | Session>(
  item: Item,
  path: Path,
  change: (current: unknown) => unknown,
) {
  let grows = false;
  const changed = changeAt(item, path, (current) => {
    const next = change(current);
    grows = next !== current && sizeOf(next) > sizeOf(current);
    return next;
  });
  if (grows) checkGrowth(item, changed);
  return changed;
}

export function changeProfile(profile: Profile, path: Path, change: (current: unknown) => unknown): Profile {
  checkWritable("profile", path);
  const changed = changeWithinLimits(profile, path, change);
  return changed === profile || isFreeForm(path) ? changed : parseInput(profileSchema, changed);
}

export function changeSession(session: Session, path: Path, change: (current: unknown) => unknown): Session {
  checkWritable("session", path);
  const changed = changeWithinLimits(session, path, change);
  if (!isFreeForm(path)) parseInput(sessionSchema.shape.size, changed.size);
  return changed.size === undefined ? { ...changed, size: 0 } : changed;
}
