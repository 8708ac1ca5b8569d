import type { ReactNode } from "react";
import type { Person } from "@/components/profiles/identity";
import { PersonLabel } from "@/components/profiles/person-link";

interface PeopleProps<Shown extends Person> {
  people: Shown[];
  badge?(person: Shown): ReactNode;
  onPick(person: Shown): void;
}

/** People to be checked against the draft. They are no links, since following one would leave the draft. */
export function People<Shown extends Person>({ people, badge, onPick }: PeopleProps<Shown>) {
  return (
    <ul className="-mx-2 flex flex-col">
      {people.map((person) => (
        <li key={person.itemId}>
          <button
            type="button"
            title="See why"
            className="flex min-h-11 w-full items-center justify-between gap-2 rounded-lg px-2 py-1 text-left hover:bg-subtle"
            onClick={() => onPick(person)}
          >
            <PersonLabel person={person} />
            {badge?.(person)}
          </button>
        </li>
      ))}
    </ul>
  );
}
