import type { ParseKeys } from "i18next";
import {
  BedDouble,
  Bell,
  FileJson,
  HeartPulse,
  History,
  Hospital,
  KeyRound,
  LogIn,
  type LucideIcon,
  PackageX,
  Rss,
  ScrollText,
  Send,
  ShieldCheck,
  TabletSmartphone,
  Users,
} from "lucide-react";
import type { ComponentType } from "react";
import { lazy } from "../app/lazy";
import type { ScreenProps } from "../app/screens";

export interface Section {
  /** What follows `#/console/`, such as `log` or `log/:deliveryId`. */
  path: string;
  /** Wrapped in `lazy`, and drawn inside a `ConsolePage`. */
  view: ComponentType<ScreenProps>;
  /** Puts it in the side navigation. The console opens at the first such section. */
  menu?: { label: ParseKeys; icon: LucideIcon };
}

/** In the navigation's order: what goes out, the site's own settings, then the records of both. */
export const SECTIONS: Section[] = [
  {
    path: "destinations",
    view: lazy(() => import("./destinations/DestinationsScreen")),
    menu: { label: "destinations.title", icon: Send },
  },
  { path: "destinations/add", view: lazy(() => import("./destinations/DestinationScreen")) },
  { path: "destinations/edit/:name", view: lazy(() => import("./destinations/DestinationScreen")) },
  { path: "log", view: lazy(() => import("./log/LogScreen")), menu: { label: "log.title", icon: ScrollText } },
  { path: "log/resend", view: lazy(() => import("./log/ResendScreen")) },
  {
    path: "set-aside",
    view: lazy(() => import("./log/SetAsideScreen")),
    menu: { label: "log.aside.title", icon: PackageX },
  },
  { path: "alerts", view: lazy(() => import("./alerts/AlertsScreen")), menu: { label: "alerts.title", icon: Bell } },
  {
    path: "subscriptions",
    view: lazy(() => import("./subscriptions/SubscriptionsScreen")),
    menu: { label: "subscriptions.title", icon: Rss },
  },
  {
    path: "site",
    view: lazy(() => import("./settings/SiteScreen")),
    menu: { label: "settings.site.title", icon: Hospital },
  },
  {
    path: "monitors",
    view: lazy(() => import("./settings/MonitorsScreen")),
    menu: { label: "settings.monitors.title", icon: HeartPulse },
  },
  {
    path: "codes",
    view: lazy(() => import("../screens/codes/CodesScreen")),
    menu: { label: "codeTables.menu", icon: BedDouble },
  },
  {
    path: "users",
    view: lazy(() => import("./settings/UsersScreen")),
    menu: { label: "settings.users.title", icon: Users },
  },
  {
    path: "sign-in",
    view: lazy(() => import("./sign-in/SignInSettingsScreen")),
    menu: { label: "sso.title", icon: LogIn },
  },
  {
    path: "tokens",
    view: lazy(() => import("./settings/TokensScreen")),
    menu: { label: "settings.tokens.title", icon: KeyRound },
  },
  {
    path: "signed-in",
    view: lazy(() => import("./settings/SignedInScreen")),
    menu: { label: "tablets.title", icon: TabletSmartphone },
  },
  {
    path: "transfer",
    view: lazy(() => import("./settings/TransferScreen")),
    menu: { label: "settings.transfer.title", icon: FileJson },
  },
  {
    path: "history",
    view: lazy(() => import("./settings/HistoryScreen")),
    menu: { label: "settings.history.title", icon: History },
  },
  { path: "audit", view: lazy(() => import("./audit/AuditScreen")), menu: { label: "audit.title", icon: ShieldCheck } },
  { path: "first-destination", view: lazy(() => import("../screens/setup/DestinationStep")) },
];
