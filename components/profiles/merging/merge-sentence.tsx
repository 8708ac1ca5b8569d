import { useRouter } from "next/navigation";
import { useState } from "react";
import { unwrap } from "@/components/api/client";
import { useNames } from "@/components/properties/use-names";
import { useCan } from "@/components/ui/access";
import { ConfirmDialog } from "@/components/ui/dialog";
import { plural } from "@/components/ui/format";
import { toast } from "@/components/ui/toast";
import type { MergeSummary } from "@/lib/services/browse/records";
import { knownName, profileHref } from "../identity";
import { profileApi } from "../queries";

export function MergeSentence({ profileId, merge }: { profileId: string; merge: MergeSummary }) {
  const { id, cause, absorbed, eventsMoved, isUndone } = merge;
  const names = useNames();
  const canUndo = useCan("profiles:write");
  const router = useRouter();
  const [asking, setAsking] = useState(false);
  const name = knownName(absorbed);
  const by =
    cause && ("author" in cause ? `by ${cause.author}` : `by the rule “${names.definition("rule", cause.ruleId)}”`);
  const details = [by, isUndone ? "undone" : `${plural(eventsMoved, "event")} moved`].filter(Boolean).join(" · ");

  async function undo() {
    const param = { id: encodeURIComponent(profileId), mergeId: encodeURIComponent(id) };
    const { restoredId } = await unwrap(profileApi.merges[":mergeId"].undo.$post({ param }));
    toast.success("They are two profiles again", {
      action: { label: "Open the other", onClick: () => router.push(profileHref(restoredId)) },
    });
  }

  return (
    <>
      Merged with {name ? <strong>{name}</strong> : "an anonymous visitor"}{" "}
      <span className="ml-1 text-muted">{details}</span>
      {!isUndone && canUndo && (
        <>
          <span className="text-muted"> · </span>
          <button type="button" className="link" onClick={() => setAsking(true)}>
            Undo
          </button>
        </>
      )}
      {asking && (
        <ConfirmDialog
          title="Undo this merge?"
          description={`${name ?? "The visitor"} comes back as a separate profile, with the sessions and events they had. What has happened since the merge stays here.`}
          confirmLabel="Undo merge"
          onConfirm={undo}
          onClose={() => setAsking(false)}
        />
      )}
    </>
  );
}
