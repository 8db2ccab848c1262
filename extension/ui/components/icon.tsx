import type { VNode } from "preact";
import logo from "../../../injected/loupe.svg";

const PATHS = {
  activity: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M12 7v5l3 2",
  back: "m14 6-6 6 6 6",
  check: "m5 12.5 4.5 4.5L19 7.5",
  cross: "m7 7 10 10M17 7 7 17",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
  expand: "M14 4h6v6M20 4l-7 7M10 20H4v-6M4 20l7-7",
  eye: "M2 12c5-9 15-9 20 0-5 9-15 9-20 0zM12 9.5a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5",
  home: "M4 11l8-7 8 7v9h-5v-6H9v6H4z",
  info: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M12 11v5M12 8v.01",
  lock: "M5 11h14v9H5zM8 11V8a4 4 0 0 1 8 0v3",
  receive: "M17 7 7 17M7 9v8h8",
  refresh: "M19.5 13a7.5 7.5 0 1 1-2-6.2L20 9M20 4v5h-5",
  send: "M7 17 17 7M9 7h8v8",
  settings: "M4 7h9M17 7h3M4 17h3M11 17h9M15 5a2 2 0 1 0 0 4 2 2 0 0 0 0-4M9 15a2 2 0 1 0 0 4 2 2 0 0 0 0-4",
  sites: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M3 12h18M12 3c-5 5-5 13 0 18 5-5 5-13 0-18",
  staking: "M12 4 3 8.5l9 4.5 9-4.5zM3 12.5l9 4.5 9-4.5M3 16.5l9 4.5 9-4.5",
  tidy: "M4 6h16M7 12h10M10 18h4",
  token: "M12 3l8 4.5v9L12 21l-8-4.5v-9z",
  warning: "M12 4 2.5 20h19zM12 10v4M12 17v.01",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

export function Logo({ size }: { size: number }): VNode {
  return <img src={logo} width={size} height={size} alt="" />;
}
