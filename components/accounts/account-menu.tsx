import { useMutation } from "@tanstack/react-query";
import { ChevronsUpDown, LogOut } from "lucide-react";
import { unwrap } from "@/components/api/client";
import { Avatar } from "@/components/ui/avatar";
import { Menu, MenuItem } from "@/components/ui/menu";
import { leaveFor } from "./leave";
import { openApi, useAccount } from "./requests";

export function AccountMenu() {
  const name = useAccount().data?.name;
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
    <Menu trigger={trigger} align="start">
      <MenuItem icon={LogOut} onSelect={() => signOut.mutate()}>
        Sign out
      </MenuItem>
    </Menu>
  );
}
