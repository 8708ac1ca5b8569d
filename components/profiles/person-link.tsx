import Link from "next/link";
import { Avatar } from "@/components/ui/avatar";
import { displayName, emailOf, knownName, type Person, profileHref } from "./identity";

/** Avatar and name, with the email or `detail` below. */
export function PersonLabel({ person, detail = emailOf(person) }: { person: Person; detail?: string }) {
  const name = displayName(person);
  return (
    <span className="flex min-w-0 items-center gap-2.5">
      <Avatar name={knownName(person)} />
      <span className="min-w-0">
        <span className="block truncate">{name}</span>
        {detail && detail !== name && <span className="block truncate font-normal text-muted text-xs">{detail}</span>}
      </span>
    </span>
  );
}

export function PersonLink({ person, detail }: { person: Person; detail?: string }) {
  return (
    <Link
      data-row-link
      href={profileHref(person.itemId)}
      prefetch={false}
      className="block min-w-0 max-w-72 rounded-md hover:text-accent"
    >
      <PersonLabel person={person} detail={detail} />
    </Link>
  );
}
