import { ChartPie, type LucideIcon, Upload } from "lucide-react";

export interface Destination {
  label: string;
  href: string;
  icon: LucideIcon;
}

/** The sidebar, and the pages that Ctrl K finds. */
export const NAVIGATION: { heading?: string; pages: Destination[] }[] = [
  { heading: "Audience", pages: [{ label: "Segments", href: "/segments", icon: ChartPie }] },
  { heading: "Data", pages: [{ label: "Imports", href: "/imports", icon: Upload }] },
];
