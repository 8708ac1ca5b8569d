import { useMutation } from "@tanstack/react-query";
import { ChevronsUpDown, KeyRound, LogOut, Mail } from "lucide-react";
import { useState } from "react";
import { unwrap } from "@/components/api/client";
import { describeRole } from "@/components/team/roles";
import { Avatar } from "@/components/ui/avatar";
import { Menu, MenuItem, MenuSeparator } from "@/components/ui/menu";
import { EmailDialog, PasswordDialog } from "./account-dialogs";
import { leaveFor } from "./leave";
import { openApi, useAccount } from "./requests";

export function AccountMenu() {
  const { name, email, role = null } = useAccount().data ?? {};
  const [dialog, setDialog] = useState<"password" | "email">();
  const close = () => setDialog(undefined);
  const signOut = useMutation({
    mutationFn: () => unwrap(openApi["sign-out"].$post()),
    onSuccess: () => leaveFor("/sign-in"),
  });
  const trigger = (
    <button
      type="button"
      className="flex h-9.5 items-center gap-2 rounded-lg px-1.5 text-left text-ink-soft hover:bg-line/60"
    >
      <Avatar name={name} />
      <span className="grow truncate">
        <span className="sr-only">Account: </span>
        {name}
      </span>
      <ChevronsUpDown className="size-3.5 text-muted" />
    </button>
  );
  return (
    <>
      <Menu trigger={trigger} align="start">
        <p className="px-2 py-1 text-muted text-xs">{describeRole(role)?.label}</p>
        <MenuItem icon={KeyRound} onSelect={() => setDialog("password")}>
          Change password
        </MenuItem>
        <MenuItem icon={Mail} onSelect={() => setDialog("email")}>
          {email ? "Change email address" : "Add an email address"}
        </MenuItem>
        <MenuSeparator />
        <MenuItem icon={LogOut} onSelect={() => signOut.mutate()}>
          Sign out
        </MenuItem>
      </Menu>
      {dialog === "password" && <PasswordDialog onClose={close} />}
      {dialog === "email" && <EmailDialog saved={email} onClose={close} />}
    </>
  );
}
