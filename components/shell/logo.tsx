import { ScanFace } from "lucide-react";

export function Logo() {
  return (
    <span className="flex items-center gap-2 font-semibold text-[15px]">
      <span className="grid size-6 place-items-center rounded-[7px] bg-accent text-on-accent">
        <ScanFace />
      </span>
      Portrait
    </span>
  );
}
