"use client";

import { createContext, use } from "react";
import type { Permission } from "@/lib/services/accounts/permissions";

/** What the signed-in role may do. This only spares people a refusal; the server decides. */
export const PermissionsContext = createContext<readonly Permission[]>([]);

export interface Needs {
  /** It is left out for a role without this permission. */
  needs?: Permission;
}

export const allows = (permissions: readonly Permission[], needed: Permission | undefined) =>
  needed === undefined || permissions.includes(needed);

export const usePermissions = () => use(PermissionsContext);

export const useCan = (permission: Permission | undefined) => allows(usePermissions(), permission);
