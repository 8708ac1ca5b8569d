import { Columns3 } from "lucide-react";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { valueText } from "@/components/properties/property-value";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Combobox } from "@/components/ui/combobox";
import { useDates } from "@/components/ui/dates";
import { formatPercent } from "@/components/ui/format";
import { type Column, NoValue } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { useUrlState } from "@/components/ui/use-url-state";
import { valueAt } from "@/lib/conditions/path";
import {
  definitionName,
  findProperty,
  nameOfPath,
  propertyName,
  stepsOf,
  type Vocabulary,
} from "@/lib/conditions/vocabulary";
import { PersonLink } from "../person-link";
import type { ListedPerson } from "../queries";
import { heldProperties, tellingProperties } from "../telling-properties";

const DEFAULT_PROPERTIES = 5;
const SEGMENTS_SHOWN = 2;
const REMEMBERED = "portrait.profileColumns";
const NO_COLUMNS = "none";

function defaultColumns(vocabulary: Vocabulary): string[] {
  const paths = tellingProperties(vocabulary)
    .filter(({ fill = 0 }) => fill >= 0.1)
    .map(({ path }) => path);
  const lastSeen = findProperty(vocabulary, "profile", "properties.lastVisit");
  const segments = vocabulary.definitions.segment?.length ? ["segments"] : [];
  return [
    ...paths.slice(0, DEFAULT_PROPERTIES - segments.length),
    ...segments,
    lastSeen?.fill ? lastSeen.path : "addedAt",
  ];
}

/** The chosen columns: those in the URL, else the last choice made in this browser, else some that suit the data. */
function useColumnIds() {
  const vocabulary = useVocabulary();
  const [inUrl, setInUrl] = useUrlState("columns");
  const chosen = inUrl || localStorage.getItem(REMEMBERED);
  const ids = chosen ? chosen.split("|").filter((id) => id !== NO_COLUMNS) : defaultColumns(vocabulary);

  function toggle(id: string) {
    const next = (ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id]).join("|") || NO_COLUMNS;
    localStorage.setItem(REMEMBERED, next);
    setInUrl(next);
  }

  return { ids, toggle };
}

export function ColumnPicker() {
  const { ids, toggle } = useColumnIds();
  const properties = heldProperties(useVocabulary()).map(({ path, name, fill = 0 }) => ({
    value: path,
    label: name,
    hint: `set for ${formatPercent(fill)}`,
  }));
  const options = [{ value: "segments", label: "Segments" }, { value: "addedAt", label: "Added" }, ...properties];
  const unknown = ids
    .filter((id) => !options.some(({ value }) => value === id))
    .map((id) => ({ value: id, label: nameOfPath(id) }));
  return (
    <Combobox
      label="Find a column"
      options={[...options, ...unknown]}
      value={ids}
      onSelect={toggle}
      trigger={<Button icon={Columns3}>Columns</Button>}
    />
  );
}

function SegmentBadges({ ids }: { ids: string[] }) {
  const vocabulary = useVocabulary();
  const names = ids.map((id) => definitionName(vocabulary, "segment", id));
  if (ids.length === 0) return <NoValue />;
  return (
    <span className="flex gap-1" title={names.join(", ")}>
      {ids.slice(0, SEGMENTS_SHOWN).map((id, index) => (
        <Badge key={id} tone="green">
          <span className="max-w-32 truncate">{names[index]}</span>
        </Badge>
      ))}
      {ids.length > SEGMENTS_SHOWN && <Badge>+{ids.length - SEGMENTS_SHOWN}</Badge>}
    </span>
  );
}

export function usePeopleColumns(): Column<ListedPerson>[] {
  const vocabulary = useVocabulary();
  const dates = useDates();

  function columnOf(id: string): Column<ListedPerson> {
    if (id === "segments") return { id, header: "Segments", cell: ({ segments }) => <SegmentBadges ids={segments} /> };
    if (id === "addedAt")
      return {
        id,
        header: "Added",
        sortable: true,
        className: "whitespace-nowrap text-muted",
        cell: ({ addedAt }) => <Time value={addedAt} />,
      };
    return {
      id,
      header: propertyName(vocabulary, "profile", id),
      sortable: true,
      align: findProperty(vocabulary, "profile", id)?.type === "number" ? "right" : undefined,
      className: "max-w-56 truncate",
      cell: (person) => valueText(valueAt(person, stepsOf(id)), dates) || <NoValue />,
    };
  }

  return [
    { id: "person", header: "Person", cell: (person) => <PersonLink person={person} /> },
    ...useColumnIds().ids.map(columnOf),
  ];
}
