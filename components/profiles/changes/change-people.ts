import { api, unwrap } from "@/components/api/client";
import { plural } from "@/components/ui/format";
import { toast } from "@/components/ui/toast";
import type { PeopleChange } from "@/lib/services/editing/change";
import { displayName, type Person } from "../identity";
import type { PeopleFilter } from "../queries";

/** Whom a change is for: some people, or everyone who matches a filter. `label` reads "Ada Byron" or "12 people". */
export type Audience = { label: string } & ({ ids: string[] } | { filter: PeopleFilter });

export const peopleCount = (count: number) => plural(count, "person", "people");
export const audienceOf = (person: Person): Audience => ({ ids: [person.itemId], label: displayName(person) });

/** A change to everyone who matches goes on in the background, where `BulkProgress` follows it. */
export async function changePeople(audience: Audience, change: PeopleChange): Promise<void> {
  if ("filter" in audience) {
    await unwrap(api["bulk-changes"].$post({ json: { filter: audience.filter, change } }));
    return;
  }
  const { changed } = await unwrap(api.profiles.changes.$post({ json: { ids: audience.ids, change } }));
  if (changed === 0) toast("Nothing needed changing");
  else toast.success(`Updated ${audience.ids.length === 1 ? audience.label : peopleCount(changed)}`);
}
