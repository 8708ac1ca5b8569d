/** Who is calling. */
export interface Actor {
  id: string;
  /** Shown as the author of a change. */
  name: string;
}

export type Permission =
  | "definitions:read"
  | "definitions:write"
  | "profiles:read"
  | "profiles:write"
  | "profiles:export"
  | "profiles:erase"
  | "workspace:manage";
