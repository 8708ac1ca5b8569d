import { UnavailableError } from "@/lib/model/errors";
import type { Portrait } from "./portrait";

export async function checkHealth({ db }: Portrait) {
  await db.prisma.workspace.count().catch((cause) => {
    throw new UnavailableError("The database cannot be reached", { cause });
  });
  return { status: "ok" };
}
