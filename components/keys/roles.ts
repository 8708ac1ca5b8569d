import type { KeyRole } from "@/lib/services/accounts/api-keys";

export const KEY_ROLES: { value: KeyRole; label: string; meaning: string }[] = [
  { value: "viewer", label: "Viewer", meaning: "Reads profiles, segments and reports." },
  { value: "marketer", label: "Marketer", meaning: "Also changes, imports and exports them." },
  {
    value: "administrator",
    label: "Administrator",
    meaning: "Does everything, erasing people and making keys included.",
  },
  {
    value: "peer",
    label: "Peer",
    meaning: "Lets your site’s server send logins and profile updates. Opens nothing else.",
  },
];

export const describeRole = (role: string) => KEY_ROLES.find(({ value }) => value === role);
