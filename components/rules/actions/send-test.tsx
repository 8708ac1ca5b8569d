import { useMutation } from "@tanstack/react-query";
import { Send } from "lucide-react";
import { useState } from "react";
import { api, problemAt, unwrap } from "@/components/api/client";
import { useCan } from "@/components/ui/access";
import { Button } from "@/components/ui/button";
import { Input } from "@/components/ui/input";
import { PanelSection } from "@/components/ui/page";
import { Notice } from "@/components/ui/states";
import type { Rule } from "@/lib/model/definitions";
import { behaviourOf } from "../queries";

interface SendTestProps {
  draft: Rule;
  index: number;
  isMail: boolean;
  disabled: boolean;
}

export function SendTest({ draft, index, isMail, disabled }: SendTestProps) {
  const [to, setTo] = useState("");
  const { mutate, data, error, isPending } = useMutation({
    mutationFn: () =>
      unwrap(
        api.rules["test-message"].$post({ json: { rule: behaviourOf(draft), index, to: to.trim() || undefined } }),
      ),
    meta: { showsError: true },
  });
  if (!useCan("definitions:write")) return null;
  return (
    <PanelSection title="Test">
      <p className="text-muted text-xs">
        {isMail
          ? "It is about a made-up person, and goes only to the address that you enter."
          : "It really calls the address, with a made-up person and event."}
      </p>
      <form
        className="flex gap-2"
        onSubmit={(event) => {
          event.preventDefault();
          mutate();
        }}
      >
        {isMail && (
          <Input
            aria-label="Send the test to"
            placeholder="you@example.com"
            value={to}
            onChange={({ target }) => setTo(target.value)}
          />
        )}
        <Button type="submit" icon={Send} busy={isPending} disabled={disabled}>
          Send a test
        </Button>
      </form>
      <div role="status" className="empty:hidden">
        {error && <Notice tone="danger">{problemAt(error) ?? error.message}</Notice>}
        {data && (
          <Notice tone={data.result === "delivered" ? "green" : "danger"}>
            {data.result === "delivered" ? "Delivered" : "Not delivered"}: {data.detail}
          </Notice>
        )}
      </div>
    </PanelSection>
  );
}
