import { type ReactNode, useEffect, useState } from "react";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { definitionHref, KINDS } from "@/components/definitions/kinds";
import { useNavigate } from "@/components/definitions/leave-guard";
import { displayName, emailOf, knownName, profileHref } from "@/components/profiles/identity";
import { usePeople } from "@/components/profiles/queries";
import { allows, usePermissions } from "@/components/ui/access";
import { Avatar } from "@/components/ui/avatar";
import {
  Command,
  CommandEmpty,
  CommandGroup,
  CommandInput,
  CommandItem,
  CommandList,
  matchesSearch,
} from "@/components/ui/command";
import { CENTRED_MODAL, Modal, ModalTitle } from "@/components/ui/dialog";
import { useDebounced } from "@/components/ui/use-debounced";
import { isDefinitionKind } from "@/lib/model/definitions";
import { PAGES, SHORTCUTS } from "./navigation";

const RESULTS_A_GROUP = 6;

interface Result {
  href: string;
  label: string;
  picture: ReactNode;
  hint?: string;
}

function useResults(search: string): { groups: [heading: string, results: Result[]][]; status: string } {
  const { definitions } = useVocabulary();
  const permissions = usePermissions();
  const wanted = search.trim();
  const settled = useDebounced(wanted, 120);
  const found = usePeople({ search: settled, limit: RESULTS_A_GROUP }, settled !== "");
  const searching = settled !== wanted || found.isPlaceholderData || found.isLoading;

  const pages = [...PAGES, ...SHORTCUTS]
    .filter(({ label, needs }) => allows(permissions, needs) && matchesSearch(label, wanted))
    .map(({ label, href, icon: Icon }) => ({ label, href, picture: <Icon className="mx-1 text-muted" /> }));
  if (!wanted) return { groups: [["Go to", pages]], status: "" };

  const people = (found.data?.people ?? []).map((person) => ({
    href: profileHref(person.itemId),
    label: displayName(person),
    picture: <Avatar name={knownName(person)} />,
    hint: emailOf(person),
  }));
  const named = Object.keys(KINDS)
    .filter(isDefinitionKind)
    .flatMap((kind): [string, Result[]][] => {
      const page = PAGES.find(({ href }) => href === KINDS[kind].href);
      if (!page) return [];
      const matching = (definitions[kind] ?? []).filter(({ id, name }) => matchesSearch(`${name} ${id}`, wanted));
      const results = matching.slice(0, RESULTS_A_GROUP).map(({ id, name }) => ({
        href: definitionHref({ kind, id }) ?? page.href,
        label: name,
        picture: <page.icon className="mx-1 text-muted" />,
      }));
      return [[page.label, results]];
    });
  return {
    groups: [["Go to", pages], ...named, ["People", searching ? [] : people]],
    status: searching ? "Searching…" : (found.error?.message ?? "Nothing found"),
  };
}

export function Palette({ onClose }: { onClose(): void }) {
  const navigate = useNavigate();
  const [search, setSearch] = useState("");
  const [moved, setMoved] = useState("");
  const { groups, status } = useResults(search);
  const hrefs = groups.flatMap(([, results]) => results.map(({ href }) => href));

  function go(href: string) {
    onClose();
    navigate(href);
  }

  return (
    <Modal onClose={onClose} className={`${CENTRED_MODAL} max-w-xl`}>
      <ModalTitle className="sr-only">Search</ModalTitle>
      <Command label="Search Portrait" value={hrefs.includes(moved) ? moved : hrefs[0]} onValueChange={setMoved}>
        <CommandInput
          maxLength={255}
          placeholder="Find a person, a segment, a page…"
          value={search}
          onValueChange={setSearch}
        />
        <CommandList className="h-90 max-h-[60dvh]!">
          <CommandEmpty>{status}</CommandEmpty>
          {groups
            .filter(([, results]) => results.length > 0)
            .map(([heading, results]) => (
              <CommandGroup key={heading} heading={heading}>
                {results.map(({ href, label, picture, hint }) => (
                  <CommandItem key={href} value={href} hint={hint} onSelect={() => go(href)}>
                    {picture}
                    <span className="truncate">{label}</span>
                  </CommandItem>
                ))}
              </CommandGroup>
            ))}
        </CommandList>
      </Command>
    </Modal>
  );
}

/** Calls `onPress` on Ctrl K, or ⌘ K. */
export function usePaletteKey(onPress: () => void): void {
  useEffect(() => {
    function listen(event: KeyboardEvent) {
      if (event.code !== "KeyK" && event.key !== "k") return;
      if (!(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      onPress();
    }
    window.addEventListener("keydown", listen);
    return () => window.removeEventListener("keydown", listen);
  }, [onPress]);
}
