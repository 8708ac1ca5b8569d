import { useMutation } from "@tanstack/react-query";
import { Eye } from "lucide-react";
import { api, unwrap } from "@/components/api/client";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { SecretField } from "./secret-field";

export function SigningSecret() {
  const reveal = useMutation({ mutationFn: () => unwrap(api.deliveries["signing-secret"].$get()) });
  return (
    <Card title="Webhook signatures">
      <p className="mb-3 text-muted">
        Every webhook is signed, so that its receiver can check that it came from Portrait. This secret signs those
        whose action has none of its own.
      </p>
      {reveal.data ? (
        <SecretField label="Signing secret" value={reveal.data.secret} />
      ) : (
        <Button icon={Eye} busy={reveal.isPending} onClick={() => reveal.mutate()}>
          Show the secret
        </Button>
      )}
    </Card>
  );
}
