import { z } from "zod";
import { writeBackup } from "@/lib/db/backup/dump";
import type { BackupSummary, OnProgress } from "@/lib/db/backup/format";
import { openBackup, restoreBackup } from "@/lib/db/backup/restore";
import { messageOf } from "@/lib/model/errors";
import { VERSION } from "@/lib/services/server-info";
import { defineCommand, flag, UsageError } from "./command";
import { openInput, STANDARD_STREAM, writeOutput } from "./files";
import { audit, withDatabase } from "./open";
import { counted, figure, say, showProgress } from "./terminal";

const onProgress: OnProgress = (doing, bytes) =>
  showProgress(`${doing} (${figure(Math.round(bytes / 1e6))} MB so far)`);

function contents({ rows }: BackupSummary): string {
  const { profiles = 0, events = 0, definitions = 0 } = rows;
  return `${counted(profiles, "profile")}, ${counted(events, "event")} and ${counted(definitions, "definition")}`;
}

const nameForNow = () => `portrait-${new Date().toISOString().replace(/:|\.\d+/g, "")}.backup`;

export const backup = defineCommand({
  name: "backup",
  summary: "Write the whole database to one file, also while Portrait runs",
  details: "The file holds personal data, password hashes and secrets, and is not encrypted.",
  positionals: ["file"],
  fields: { file: z.string().default(nameForNow).describe("portrait-TIME.backup unless named; - is standard output") },
  async run({ file }) {
    if (file === STANDARD_STREAM && process.stdout.isTTY) throw new UsageError("A backup cannot go to a terminal");
    const summary = await withDatabase({ create: false }, async (db) => {
      const written = await writeOutput(file, (output) => writeBackup(db, output, { version: VERSION, onProgress }));
      // A replica, or a database that is out of space, must still give its backup.
      await audit({ db }, { category: "export", action: "Made a backup" }).catch((error) =>
        say(`The audit log does not have this backup: ${messageOf(error)}`),
      );
      return written;
    });
    say(`Backed up ${contents(summary)}${file === STANDARD_STREAM ? "" : ` to ${file}`}`);
  },
});

export const restore = defineCommand({
  name: "restore",
  summary: "Make the database what a backup was",
  details: "Stop Portrait first. A restore that fails changes nothing.",
  positionals: ["file"],
  fields: {
    file: z.string().describe("A backup from this version or an older one; - is standard input"),
    replace: flag("Discard the Portrait that the database already holds"),
  },
  async run({ file, replace }) {
    const opened = await openBackup(await openInput(file));
    const summary = await withDatabase({ create: true }, async (db) => {
      const restored = await restoreBackup(db, opened, { replace, onProgress });
      await audit({ db }, { category: "change", action: "Restored a backup", detail: `Of ${opened.manifest.takenAt}` });
      return restored;
    });
    say(`Restored ${contents(summary)}, as of ${summary.manifest.takenAt}`);
  },
});
