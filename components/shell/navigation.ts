import {
  Activity,
  ChartPie,
  Code,
  Compass,
  Gauge,
  Globe,
  House,
  KeyRound,
  List,
  type LucideIcon,
  Megaphone,
  Plus,
  ScrollText,
  Server,
  Settings,
  Store,
  TableProperties,
  Target,
  Upload,
  Users,
  UsersRound,
  VenetianMask,
  Waypoints,
  Zap,
} from "lucide-react";
import type { Needs } from "@/components/ui/access";

export interface Destination extends Needs {
  label: string;
  href: string;
  icon: LucideIcon;
  /** Pages that are reached through this one. */
  tabs?: Destination[];
}

export const SETTINGS_PAGES: Destination[] = [
  { label: "Team", href: "/team", icon: UsersRound, needs: "workspace:manage" },
  { label: "Keys", href: "/keys", icon: KeyRound, needs: "workspace:manage" },
  { label: "Audit log", href: "/audit", icon: ScrollText, needs: "workspace:manage" },
];

/** The sidebar, and the pages and definitions that Ctrl K finds. */
export const NAVIGATION: { heading?: string; pages: Destination[] }[] = [
  {
    pages: [
      { label: "Overview", href: "/", icon: House },
      { label: "Get started", href: "/welcome", icon: Compass },
    ],
  },
  {
    heading: "Audience",
    pages: [
      { label: "Profiles", href: "/profiles", icon: Users },
      { label: "Segments", href: "/segments", icon: ChartPie },
      { label: "Lists", href: "/lists", icon: List },
      { label: "Scoring", href: "/scoring", icon: Gauge },
      { label: "Personas", href: "/personas", icon: VenetianMask },
    ],
  },
  {
    heading: "Automation",
    pages: [
      { label: "Rules", href: "/rules", icon: Zap },
      { label: "Goals", href: "/goals", icon: Target },
      { label: "Campaigns", href: "/campaigns", icon: Megaphone },
      { label: "Map", href: "/map", icon: Waypoints },
    ],
  },
  {
    heading: "Data",
    pages: [
      { label: "Events", href: "/events", icon: Activity },
      { label: "Imports", href: "/imports", icon: Upload },
      { label: "Properties", href: "/properties", icon: TableProperties },
      { label: "Scopes", href: "/scopes", icon: Globe },
      { label: "Settings", href: "/settings", icon: Settings, needs: "workspace:manage", tabs: SETTINGS_PAGES },
      { label: "System", href: "/system", icon: Server, needs: "workspace:manage" },
    ],
  },
];

export const PAGES = NAVIGATION.flatMap(({ pages }) => pages).flatMap((page) => [page, ...(page.tabs ?? [])]);

/** Found by Ctrl K only. */
export const SHORTCUTS: Destination[] = [
  { label: "New segment", href: "/segments/new", icon: Plus, needs: "definitions:write" },
  { label: "New rule", href: "/rules/new", icon: Plus, needs: "definitions:write" },
  { label: "New goal", href: "/goals/new", icon: Plus, needs: "definitions:write" },
  { label: "New campaign", href: "/campaigns/new", icon: Plus, needs: "definitions:write" },
  { label: "New scoring plan", href: "/scoring/new", icon: Plus, needs: "definitions:write" },
  { label: "Import a file", href: "/imports/new", icon: Plus, needs: "profiles:write" },
  { label: "Track your site", href: "/welcome/track", icon: Code },
  { label: "Sample shop", href: "/welcome/shop", icon: Store, needs: "profiles:write" },
];
