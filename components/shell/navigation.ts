import {
  Activity,
  ChartPie,
  Globe,
  House,
  KeyRound,
  List,
  type LucideIcon,
  Plus,
  Settings,
  TableProperties,
  Upload,
  Users,
} from "lucide-react";

export interface Destination {
  label: string;
  href: string;
  icon: LucideIcon;
}

/** The sidebar, and the pages and definitions that Ctrl K finds. */
export const NAVIGATION: { heading?: string; pages: Destination[] }[] = [
  { pages: [{ label: "Overview", href: "/", icon: House }] },
  {
    heading: "Audience",
    pages: [
      { label: "Profiles", href: "/profiles", icon: Users },
      { label: "Segments", href: "/segments", icon: ChartPie },
      { label: "Lists", href: "/lists", icon: List },
    ],
  },
  {
    heading: "Data",
    pages: [
      { label: "Events", href: "/events", icon: Activity },
      { label: "Imports", href: "/imports", icon: Upload },
      { label: "Properties", href: "/properties", icon: TableProperties },
      { label: "Scopes", href: "/scopes", icon: Globe },
      { label: "Keys", href: "/keys", icon: KeyRound },
      { label: "Settings", href: "/settings", icon: Settings },
    ],
  },
];

/** Found by Ctrl K only. */
export const SHORTCUTS: Destination[] = [
  { label: "New segment", href: "/segments/new", icon: Plus },
  { label: "Import a file", href: "/imports/new", icon: Plus },
];
