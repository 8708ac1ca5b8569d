import { api, byId, hasStatus, unwrap } from "@/components/api/client";
import { ConfirmDialog } from "@/components/ui/dialog";
import { toast } from "@/components/ui/toast";

async function erase(id: string): Promise<void> {
  try {
    await unwrap(api.privacy.profiles[":id"].$delete(byId(id)));
  } catch (error) {
    // Gone already, as after a try that failed halfway.
    if (!hasStatus(error, 404)) throw error;
  }
}

export function EraseDialog({
  ids,
  label,
  onErased,
  onClose,
}: {
  ids: string[];
  label: string;
  onErased(): void;
  onClose(): void;
}) {
  async function confirm() {
    for (const id of ids) await erase(id);
    toast.success(`Erased ${label}`);
    onErased();
  }
  return (
    <ConfirmDialog
      danger
      title={`Erase ${label}?`}
      description="Their properties, sessions, events, consents and every log that mentions them are deleted. This cannot be undone."
      confirmLabel="Erase for good"
      onConfirm={confirm}
      onClose={onClose}
    />
  );
}
