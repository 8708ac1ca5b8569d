import { hasStatus } from "@/components/api/client";
import { ButtonLink } from "@/components/ui/button";
import { Doorway } from "./credentials-form";

/** For an invitation or a reset link that could not be read. */
export function DeadLink({ error, advice }: { error: Error; advice: string }) {
  const isDead = hasStatus(error, 404);
  return (
    <Doorway
      title={isDead ? "This link no longer works" : "This link could not be checked"}
      text={isDead ? `It has been used, has expired or was withdrawn. ${advice}` : error.message}
    >
      <ButtonLink href="/sign-in">Sign in</ButtonLink>
    </Doorway>
  );
}
