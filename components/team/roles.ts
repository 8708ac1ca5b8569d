import type { KeyRole } from "@/lib/services/accounts/api-keys";
import type { Role } from "@/lib/services/accounts/permissions";

interface Described<Value> {
  value: Value;
  label: string;
  meaning: string;
}

export const MEMBER_ROLES: Described<Role>[] = [
  { value: "viewer", label: "Viewer", meaning: "Reads profiles, segments and reports." },
  {
    value: "marketer",
    label: "Marketer",
    meaning: "Reads, changes, imports and exports profiles, segments and rules.",
  },
  {
    value: "administrator",
    label: "Administrator",
    meaning: "Does everything, which includes erasing people and managing the team, keys and settings.",
  },
];

export const KEY_ROLES: Described<KeyRole>[] = [
  ...MEMBER_ROLES,
  {
    value: "peer",
    label: "Peer",
    meaning: "Lets your site’s server send logins and profile updates. Opens nothing else.",
  },
];

export const describeRole = (role: string | null) => KEY_ROLES.find(({ value }) => value === role);
