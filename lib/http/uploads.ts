import type { Context } from "hono";
import { InputError } from "@/lib/model/errors";
import { storableText } from "@/lib/model/json";
import { checkUploadSize } from "@/lib/services/imports/uploads";
import type { Env } from "./routes";

/** A form is held in memory while it is taken apart. */
const MAX_FORM_BYTES = 100_000_000;

export interface ReceivedFile {
  body: AsyncIterable<Uint8Array>;
  fileName?: string;
  /** The other fields, when the file came in a form. */
  form?: FormData;
}

async function readForm(c: Context<Env>, contentType: string): Promise<FormData> {
  const tooLarge = () =>
    InputError.at(
      [],
      `A form may hold ${MAX_FORM_BYTES / 1e6} MB. Send a larger file as the body of POST /api/imports`,
    );
  if (Number(c.req.header("content-length")) > MAX_FORM_BYTES) throw tooLarge();
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of c.req.raw.body ?? []) {
    size += piece.length;
    if (size > MAX_FORM_BYTES) throw tooLarge();
    pieces.push(piece);
  }
  const form = new Response(Buffer.concat(pieces), { headers: { "content-type": contentType } }).formData();
  return form.catch(() => Promise.reject(InputError.at([], "The body is not a valid multipart form")));
}

/** The request's body, or the field `file` if the body is a multipart form. */
export async function receivedFile(c: Context<Env>): Promise<ReceivedFile> {
  const contentType = c.req.header("content-type") ?? "";
  if (!/^multipart\/form-data/i.test(contentType)) {
    checkUploadSize(Number(c.req.header("content-length") ?? 0));
    return { body: c.req.raw.body ?? new Blob().stream() };
  }
  const form = await readForm(c, contentType);
  const file = form.get("file");
  if (file === null) throw InputError.at(["file"], "The form has no such field");
  if (typeof file === "string") return { body: new Blob([file]).stream(), form };
  return { body: file.stream(), fileName: storableText(file.name.slice(0, 255)), form };
}
