import {
  Activity,
  Ambulance,
  BedSingle,
  BookUser,
  ChartColumn,
  ChartLine,
  Headset,
  Hospital,
  type LucideIcon,
  MapPinned,
  Plug,
  Route,
  ShieldCheck,
  Siren,
  Users,
} from "lucide-react";
import type { ComponentType } from "react";
import type { Role, Session, Site } from "../api/types";
import { ConsoleHome } from "../console/ConsoleHome";
import { SECTIONS } from "../console/sections";
import type { CoreKey } from "../messages/catalogues";
import { CardScreen } from "../screens/card/CardScreen";
import { OpenScreen } from "../screens/open/OpenScreen";
import { RoomScreen } from "../screens/room/RoomScreen";
import { SavedScreen } from "../screens/saved/SavedScreen";
import { onceSent, UnsentScreen } from "../screens/unsent/UnsentScreen";
import { receivesAmbulances } from "../session/alarmed";
import { lazy, lazyWithCore } from "./lazy";
import type { Params } from "./route";

export interface ScreenProps {
  params: Params;
  query: URLSearchParams;
}

export interface Screen {
  path: string;
  view: ComponentType<ScreenProps>;
  /** Who is offered it, besides an owner. The server decides what each may really do. */
  roles: Role[];
  /** Puts it in the navigation. A user's first such screen is her home. Its label is in the `menu` area. */
  menu?: {
    label: CoreKey;
    icon: LucideIcon;
    when?: (user: Session["user"], site: Site) => boolean;
    /** Other paths below which it is the current entry. */
    covers?: string[];
  };
}

const registers = lazy(() => import("../screens/registers/RegistersScreen"));
const privacy = lazy(() => import("../screens/privacy/PrivacyScreen"));

export const SCREENS: Screen[] = [
  {
    path: "/patients",
    view: RoomScreen,
    roles: ["nurse", "reception"],
    menu: { label: "room.title", icon: Users, covers: ["/visits", "/cards", "/search", "/open"] },
  },
  {
    path: "/surge",
    view: lazyWithCore(() => import("../screens/surge/SurgeScreen")),
    roles: ["nurse"],
    menu: { label: "surge.title", icon: Siren },
  },
  {
    path: "/inbound",
    view: lazy(() => import("../screens/inbound/InboundScreen")),
    roles: ["nurse", "hospital", "dispatcher"],
    menu: { label: "inbound.title", icon: Ambulance, when: receivesAmbulances },
  },
  {
    path: "/hospitals/devices",
    view: lazy(() => import("../screens/devices/DevicesScreen")),
    roles: ["admin", "dispatcher"],
  },
  { path: "/open", view: OpenScreen, roles: ["nurse"] },
  { path: "/visits/:visitKey", view: lazy(() => import("../screens/visit/VisitScreen")), roles: ["nurse"] },
  {
    path: "/visits/:visitKey/register",
    view: lazy(() => import("../screens/register/RegisterScreen")),
    roles: ["nurse", "reception"],
  },
  {
    path: "/visits/:visitKey/wristband",
    view: lazy(() => import("../screens/wristband/WristbandScreen")),
    roles: ["nurse"],
  },
  { path: "/visits/:visitKey/void/:cardId", view: lazy(() => import("../screens/move/MoveScreen")), roles: ["nurse"] },
  { path: "/search", view: lazy(() => import("../screens/search/SearchScreen")), roles: ["nurse", "reception"] },
  { path: "/cards/:cardId/edit", view: CardScreen, roles: ["nurse"] },
  { path: "/cards/:cardId", view: onceSent(SavedScreen), roles: ["nurse"] },
  { path: "/unsent", view: UnsentScreen, roles: ["nurse", "crew", "dispatcher"] },
  {
    path: "/pin",
    view: lazy(() => import("../screens/pin/PinScreen")),
    roles: ["nurse", "reception", "admin", "crew", "dispatcher", "ward", "privacy"],
  },
  {
    path: "/beds",
    view: lazy(() => import("../screens/beds/BedsScreen")),
    roles: ["ward", "nurse"],
    menu: { label: "beds.title", icon: BedSingle, covers: ["/admissions"] },
  },
  { path: "/beds/feed", view: lazy(() => import("../screens/adt/FeedScreen")), roles: ["ward", "nurse", "admin"] },
  { path: "/beds/occupancy", view: lazy(() => import("../screens/beds/OccupancyScreen")), roles: ["ward", "nurse"] },
  { path: "/beds/wards", view: lazy(() => import("../screens/wards/WardsScreen")), roles: ["ward", "admin"] },
  { path: "/admissions", view: lazy(() => import("../screens/admission/StaysScreen")), roles: ["ward", "nurse"] },
  { path: "/admissions/new", view: lazy(() => import("../screens/admission/AdmitScreen")), roles: ["ward", "nurse"] },
  {
    path: "/admissions/:admissionId",
    view: lazy(() => import("../screens/admission/StayScreen")),
    roles: ["ward", "nurse"],
  },
  {
    path: "/admissions/:admissionId/edit",
    view: lazy(() => import("../screens/admission/EditScreen")),
    roles: ["ward", "nurse"],
  },
  {
    path: "/dashboard",
    view: lazy(() => import("../screens/dashboard/DashboardScreen")),
    roles: ["nurse"],
    menu: { label: "dashboard.title", icon: ChartColumn },
  },
  {
    path: "/dispatch",
    view: lazy(() => import("../screens/dispatch/DispatchScreen")),
    roles: ["dispatcher"],
    menu: { label: "dispatch.title", icon: Headset },
  },
  {
    path: "/region",
    view: lazy(() => import("../screens/region-map/RegionScreen")),
    roles: ["dispatcher"],
    menu: { label: "region.title", icon: MapPinned },
  },
  {
    path: "/dispatch/reports",
    view: lazy(() => import("../screens/dispatch-reports/ReportsScreen")),
    roles: ["dispatcher"],
    menu: { label: "reports.title", icon: ChartLine },
  },
  {
    path: "/journeys",
    view: lazy(() => import("../screens/journey/OverviewScreen")),
    roles: ["dispatcher", "nurse", "ward"],
    menu: { label: "journeys.title", icon: Route },
  },
  {
    path: "/journeys/:key",
    view: lazy(() => import("../screens/journey/JourneyScreen")),
    roles: ["dispatcher", "nurse", "ward"],
  },
  { path: "/dispatch/incident", view: lazy(() => import("../screens/incident/IncidentScreen")), roles: ["dispatcher"] },
  {
    path: "/crew",
    view: lazy(() => import("../screens/crew/CrewScreen")),
    roles: ["crew"],
    menu: { label: "crew.title", icon: Ambulance, covers: ["/dispatch/calls"] },
  },
  {
    path: "/dispatch/calls/:callId/records/:recordId",
    view: lazy(() => import("../screens/medical-record/MedicalRecordScreen")),
    roles: ["crew", "dispatcher"],
  },
  {
    path: "/dispatch/central",
    view: lazy(() => import("../screens/central/CentralScreen")),
    roles: ["dispatcher", "admin"],
  },
  {
    path: "/dispatch/central/:register",
    view: lazy(() => import("../screens/central/CentralRegisterScreen")),
    roles: ["dispatcher", "admin"],
  },
  {
    path: "/status",
    view: lazy(() => import("../screens/status/StatusScreen")),
    roles: ["admin"],
    menu: { label: "status.title", icon: Activity },
  },
  { path: "/status/cards/:cardId", view: lazy(() => import("../screens/status/TrailScreen")), roles: ["admin"] },
  { path: "/status/stays/:stayId", view: lazy(() => import("../screens/status/TrailScreen")), roles: ["admin"] },
  { path: "/console", view: ConsoleHome, roles: ["admin"], menu: { label: "console.title", icon: Plug } },
  ...SECTIONS.map(({ path, view }): Screen => ({ path: `/console/${path}`, view, roles: ["admin"] })),
  {
    path: "/dispatch/registers",
    view: registers,
    roles: ["dispatcher", "admin"],
    menu: { label: "registers.title", icon: BookUser },
  },
  { path: "/dispatch/registers/:register", view: registers, roles: ["dispatcher", "admin"] },
  { path: "/dispatch/registers/:register/:action", view: registers, roles: ["dispatcher", "admin"] },
  {
    path: "/hospitals",
    view: lazy(() => import("../screens/hospitals/HospitalsScreen")),
    roles: ["dispatcher", "admin", "hospital", "nurse"],
    menu: {
      label: "hospitals.title",
      icon: Hospital,
      when: (user, site) =>
        user.roles.some((role) => ["owner", "dispatcher", "admin", "hospital"].includes(role)) ||
        Boolean(site.regions?.length),
    },
  },
  {
    path: "/hospitals/one",
    view: lazy(() => import("../screens/hospitals/HospitalScreen")),
    roles: ["dispatcher", "admin", "hospital", "nurse"],
  },
  { path: "/hospitals/edit", view: lazy(() => import("../screens/hospitals/EditScreen")), roles: ["admin"] },
  { path: "/hospitals/import", view: lazy(() => import("../screens/hospitals/ImportScreen")), roles: ["admin"] },
  {
    path: "/hospitals/capabilities",
    view: lazy(() => import("../screens/hospitals/CapabilitiesScreen")),
    roles: ["admin"],
  },
  { path: "/privacy", view: privacy, roles: ["privacy"], menu: { label: "privacy.title", icon: ShieldCheck } },
  { path: "/privacy/:part", view: privacy, roles: ["privacy"] },
];
