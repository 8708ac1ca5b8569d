import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { problemAt } from "@/components/api/client";
import { Logo } from "@/components/shell/logo";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Notice } from "@/components/ui/states";

export function Doorway({ title, text, children }: { title: string; text: ReactNode; children?: ReactNode }) {
  return (
    <main className="mx-auto flex min-h-dvh max-w-sm flex-col items-center justify-center gap-6 px-4 pb-[12dvh]">
      <Logo />
      <div className="flex w-full flex-col gap-5 rounded-xl border bg-surface p-6">
        <div>
          <h1 className="font-semibold text-[17px] tracking-tight">{title}</h1>
          <p className="mt-1 text-muted">{text}</p>
        </div>
        {children}
      </div>
    </main>
  );
}

interface CredentialsFormProps {
  submitLabel: string;
  /** Whether the password is being chosen rather than recalled. */
  isNew?: boolean;
  username?: string;
  isNameFixed?: boolean;
  onSubmit(credentials: { username: string; password: string }): Promise<unknown>;
}

export function CredentialsForm({ submitLabel, isNew, username, isNameFixed, onSubmit }: CredentialsFormProps) {
  const { mutate, error, isPending } = useMutation({ mutationFn: onSubmit, meta: { showsError: true } });
  const usernameProblem = problemAt(error, "username");
  const passwordProblem = problemAt(error, "password");
  return (
    <form
      method="post"
      className="flex flex-col gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        const fields = new FormData(event.currentTarget);
        mutate({ username: String(fields.get("username")), password: String(fields.get("password")) });
      }}
    >
      <Field label="Username" error={usernameProblem}>
        <Input
          name="username"
          required
          autoFocus={!isNameFixed}
          readOnly={isNameFixed}
          defaultValue={username}
          autoComplete="username"
          autoCapitalize="none"
        />
      </Field>
      <Field label="Password" hint={isNew && "At least 8 characters."} error={passwordProblem}>
        <Input
          name="password"
          type="password"
          required
          autoFocus={isNameFixed}
          autoComplete={isNew ? "new-password" : "current-password"}
        />
      </Field>
      {error && !usernameProblem && !passwordProblem && <Notice tone="danger">{error.message}</Notice>}
      <Button type="submit" variant="primary" busy={isPending}>
        {submitLabel}
      </Button>
    </form>
  );
}
