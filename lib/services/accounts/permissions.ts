export const ROLES = ["viewer", "marketer", "administrator"] as const;
export type Role = (typeof ROLES)[number];

/** Who is calling. */
export interface Actor {
  id: string;
  /** Shown as the author of a change. */
  name: string;
  role: Role;
}

/** The least role that has each permission. */
const LEAST_ROLE = {
  "account:own": "viewer",
  "definitions:read": "viewer",
  "profiles:read": "viewer",
  "definitions:write": "marketer",
  "profiles:write": "marketer",
  "profiles:export": "marketer",
  "profiles:erase": "administrator",
  "workspace:manage": "administrator",
} as const satisfies Record<string, Role>;

export type Permission = keyof typeof LEAST_ROLE;

export const isAllowed = ({ role }: Actor, permission: Permission) =>
  ROLES.indexOf(role) >= ROLES.indexOf(LEAST_ROLE[permission]);

// Object.keys forgets the type of the keys.
export const permissionsOf = (actor: Actor) =>
  (Object.keys(LEAST_ROLE) as Permission[]).filter((permission) => isAllowed(actor, permission));

/** The actor for a stored user or key. A role that is not known gives no access. */
export function toActor({ id, name, role }: { id: string; name: string; role: string }): Actor | undefined {
  const known = ROLES.find((candidate) => candidate === role);
  return known && { id, name, role: known };
}
