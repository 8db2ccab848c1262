import * as lucide from "lucide";
import { h, type VNode } from "preact";
import logo from "../../../injected/loupe.svg";

/** Only those named here are bundled. */
const ICONS = {
  activity: lucide.Clock,
  add: lucide.Plus,
  back: lucide.ChevronLeft,
  backup: lucide.Archive,
  ban: lucide.Ban,
  calendar: lucide.Calendar,
  chart: lucide.ChartLine,
  check: lucide.Check,
  coins: lucide.Coins,
  contacts: lucide.BookUser,
  contract: lucide.FileCode,
  copy: lucide.Copy,
  cross: lucide.X,
  display: lucide.Palette,
  down: lucide.ChevronDown,
  download: lucide.Download,
  edit: lucide.Pencil,
  expand: lucide.Maximize2,
  external: lucide.ExternalLink,
  eye: lucide.Eye,
  eyeOff: lucide.EyeOff,
  filter: lucide.ListFilter,
  fire: lucide.Flame,
  gift: lucide.Gift,
  grid: lucide.LayoutGrid,
  head: lucide.Zap,
  help: lucide.CircleQuestionMark,
  home: lucide.House,
  image: lucide.Image,
  inbox: lucide.Inbox,
  info: lucide.Info,
  key: lucide.KeyRound,
  link: lucide.Link,
  list: lucide.List,
  lock: lucide.Lock,
  minus: lucide.Minus,
  more: lucide.Ellipsis,
  network: lucide.Server,
  next: lucide.ChevronRight,
  note: lucide.StickyNote,
  offline: lucide.WifiOff,
  panel: lucide.PanelRight,
  person: lucide.User,
  qr: lucide.QrCode,
  receive: lucide.ArrowDownLeft,
  refresh: lucide.RefreshCw,
  search: lucide.Search,
  send: lucide.ArrowUpRight,
  settings: lucide.Settings,
  shield: lucide.Shield,
  sites: lucide.Globe,
  sparkles: lucide.Sparkles,
  staking: lucide.Layers,
  swap: lucide.Repeat,
  tidy: lucide.BrushCleaning,
  token: lucide.Hexagon,
  trash: lucide.Trash2,
  undo: lucide.Undo2,
  upload: lucide.Upload,
  vote: lucide.Vote,
  waiting: lucide.Hourglass,
  wallet: lucide.Wallet,
  warning: lucide.TriangleAlert,
};

export type IconName = keyof typeof ICONS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      {ICONS[name].map(([tag, attributes]) => h(tag, attributes))}
    </svg>
  );
}

export function Logo({ size }: { size: number }): VNode {
  return <img src={logo} width={size} height={size} alt="" />;
}
