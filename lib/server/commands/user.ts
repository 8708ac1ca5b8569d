import { z } from "zod";
import { parseInput } from "@/lib/model/errors";
import { createMember } from "@/lib/services/accounts/members";
import { resetPassword } from "@/lib/services/accounts/passwords";
import { ROLES } from "@/lib/services/accounts/permissions";
import { emailSchema, passwordSchema, usernameSchema } from "@/lib/services/accounts/users";
import { defineCommand } from "./command";
import { COMMAND_LINE, withPortrait } from "./open";
import { askSecret, say } from "./terminal";

const details = "The password is asked for, or read from standard input.";

async function newPassword(): Promise<string> {
  const { password } = parseInput(z.object({ password: passwordSchema }), { password: await askSecret("Password") });
  if (process.stdin.isTTY && (await askSecret("Once more")) !== password) throw new Error("The two passwords differ");
  return password;
}

export const createUser = defineCommand({
  name: "user create",
  summary: "Add an account",
  details,
  positionals: ["username"],
  fields: {
    username: usernameSchema.describe("The name to sign in with"),
    role: z.enum(ROLES).default("administrator").describe("ROLE: viewer, marketer, or administrator (the default)"),
    email: emailSchema.optional().describe("ADDRESS: Where a link to reset the password can be sent"),
  },
  async run(account) {
    const password = await newPassword();
    await withPortrait({ create: true }, (portrait) => createMember(portrait, { ...account, password }, COMMAND_LINE));
    say(`Added the ${account.role} ${account.username}`);
  },
});

export const resetUser = defineCommand({
  name: "user reset",
  summary: "Give an account a new password, and sign it out everywhere",
  details,
  positionals: ["username"],
  fields: { username: usernameSchema.describe("The account's name") },
  async run({ username }) {
    const password = await newPassword();
    await withPortrait({ create: false }, (portrait) => resetPassword(portrait, username, password, COMMAND_LINE));
    say(`${username} has a new password`);
  },
});
