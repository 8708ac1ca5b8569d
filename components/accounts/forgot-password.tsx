"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { useState } from "react";
import { unwrap } from "@/components/api/client";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Loaded, Notice } from "@/components/ui/states";
import { Doorway } from "./credentials-form";
import { openApi } from "./requests";

const forgotApi = openApi["forgot-password"];

function RequestForm() {
  const [username, setUsername] = useState("");
  const request = useMutation({ mutationFn: () => unwrap(forgotApi.$post({ json: { username } })) });
  if (request.isSuccess) {
    return (
      <Notice tone="green">If that account has an email address, a link is on its way. It works for an hour.</Notice>
    );
  }
  return (
    <form
      className="flex flex-col gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        request.mutate();
      }}
    >
      <Field label="Username or email">
        <Input
          required
          autoFocus
          autoCapitalize="none"
          value={username}
          onChange={({ target }) => setUsername(target.value)}
        />
      </Field>
      <Button type="submit" variant="primary" busy={request.isPending}>
        Mail me a link
      </Button>
    </form>
  );
}

const ON_THE_SERVER = (
  <Notice>
    This Portrait has no mail server. If you are its only administrator, run <code>portrait user reset</code> on the
    server.
  </Notice>
);

export function ForgotPassword() {
  const query = useQuery({ queryKey: ["forgot-password"], queryFn: () => unwrap(forgotApi.$get()) });
  return (
    <Doorway title="Forgot your password?" text="Any administrator can make you a link to choose a new one.">
      <Loaded query={query}>{({ canMail }) => (canMail ? <RequestForm /> : ON_THE_SERVER)}</Loaded>
      <Link href="/sign-in" className="link self-center">
        Back to signing in
      </Link>
    </Doorway>
  );
}
