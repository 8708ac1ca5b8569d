import type { Portrait } from "../portrait";

export async function readWorkspace({ db }: Portrait): Promise<{ timeZone: string }> {
  return db.prisma.workspace.findFirstOrThrow({ select: { timeZone: true } });
}
