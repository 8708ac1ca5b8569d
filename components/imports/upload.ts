import { unwrap } from "@/components/api/client";
import type { ImportKind } from "@/lib/model/import";

interface UploadOptions {
  kind: ImportKind;
  listId: string;
  signal: AbortSignal;
  onProgress(bytes: number): void;
}

/** Sends a file to become a draft and returns its id. `fetch` cannot tell how much it has sent, so this uses XHR. */
export async function uploadFile(file: File, { kind, listId, signal, onProgress }: UploadOptions): Promise<string> {
  const query = new URLSearchParams({ kind, fileName: file.name, ...(listId && { list: listId }) });
  const answer = new Promise<Response>((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", `/api/imports/drafts?${query}`);
    request.upload.onprogress = ({ loaded }) => onProgress(loaded);
    request.onload = () => resolve(new Response(request.responseText, { status: request.status }));
    request.onerror = reject;
    request.onabort = () => reject(signal.reason);
    signal.addEventListener("abort", () => request.abort());
    request.send(file);
  });
  // The route answers with the draft's report.
  return ((await unwrap(answer)) as { id: string }).id;
}
