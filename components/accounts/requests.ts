import { z } from "zod";
import { unwrap } from "@/components/api/client";

export const post = (path: string, body = {}) =>
  unwrap(
    fetch(`/api/${path}`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(body),
    }),
  );

export const readAccount = async () => z.object({ name: z.string() }).parse(await unwrap(fetch("/api/account")));
export const readSetUp = async () => z.object({ needed: z.boolean() }).parse(await unwrap(fetch("/api/setup")));
