import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { ConditionBuilder, useFaultyRows } from "@/components/conditions/builder";
import { audienceOf, changePeople, peopleCount } from "@/components/profiles/changes/change-people";
import type { Person } from "@/components/profiles/identity";
import { PersonPicker } from "@/components/profiles/person-picker";
import { usePeopleCount } from "@/components/profiles/queries";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/states";
import { useDebounced } from "@/components/ui/use-debounced";
import type { Condition } from "@/lib/model/condition";

interface AddProps {
  listId: string;
  onClose(): void;
}

export function AddByHandDialog({ listId, onClose }: AddProps) {
  const [added, setAdded] = useState<string[]>([]);
  const add = useMutation({
    mutationFn: (person: Person) => changePeople(audienceOf(person), { kind: "addToList", listId }),
    onSuccess: (_, person) => setAdded((ids) => [...ids, person.itemId]),
  });
  return (
    <Dialog
      title="Add people by hand"
      description="Each person you choose is added at once."
      footer={<Button onClick={onClose}>Done</Button>}
      onClose={onClose}
    >
      <PersonPicker except={added} onPick={add.mutate} />
    </Dialog>
  );
}

export function AddByFilterDialog({ listId, onClose }: AddProps) {
  const [draft, setDraft] = useState<Condition>();
  const condition = useDebounced(draft);
  const isFinished = useFaultyRows(draft, "segment") === 0 && condition !== undefined && condition === draft;
  const counted = usePeopleCount({ condition }, isFinished);
  const count = isFinished && !counted.isPlaceholderData ? counted.data?.count : undefined;
  const label = count === undefined ? "people" : peopleCount(count);
  const add = useMutation({
    mutationFn: () => changePeople({ filter: { condition }, label }, { kind: "addToList", listId }),
    onSuccess: onClose,
  });
  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button variant="primary" disabled={!count} busy={add.isPending} onClick={() => add.mutate()}>
        Add {label}
      </Button>
    </>
  );
  return (
    <Dialog
      size="xl"
      title="Add people from a filter"
      description="Those who match now are added. For a group that keeps itself up to date, build a segment."
      footer={footer}
      onClose={onClose}
    >
      <ConditionBuilder place="segment" value={draft} onChange={setDraft} />
      {counted.error && <Notice tone="danger">{counted.error.message}</Notice>}
    </Dialog>
  );
}
