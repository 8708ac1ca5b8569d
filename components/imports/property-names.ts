import type { Option } from "@/components/ui/select";
import { formatPath, parsePath } from "@/lib/conditions/path";
import type { Choices } from "./queries";

export const propertyPath = (key: string) => formatPath(["properties", key]);

/** What the user typed to get this path, also when that is no valid name. */
export function propertyKey(path: string): string {
  try {
    const [root, ...keys] = parsePath(path);
    return keys.length > 0 ? keys.join(".") : String(root);
  } catch {
    return path.replace(/^properties\./, "");
  }
}

export const propertyOptions = ({ properties }: Choices): Option[] =>
  properties.map(({ id, name }) => ({ value: propertyPath(id), label: name }));

export function propertyLabel({ properties }: Choices, path: string): string {
  const key = propertyKey(path);
  return properties.find(({ id }) => id === key)?.name ?? key;
}
