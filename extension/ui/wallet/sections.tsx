import type { NetworkView } from "#background";
import type { VNode } from "preact";
import { Icon } from "../components/icon.tsx";
import { isHead } from "../head/networks.ts";
import { goTo } from "../route.ts";

const SECTIONS = [
  { id: "home", name: "Home", title: undefined },
  { id: "activity", name: "Activity", title: "Activity" },
  { id: "staking", name: "Staking", title: "Staking" },
  { id: "sites", name: "Sites", title: "Connected sites" },
  { id: "settings", name: "Settings", title: "Settings" },
] as const;

export type Section = (typeof SECTIONS)[number];

/** A head has no staking. */
const sectionsOn = (network?: NetworkView): Section[] =>
  SECTIONS.filter(({ id }) => !(isHead(network) && id === "staking"));

/** Home, unless the route names another. */
export const sectionAt = ([first]: string[], network?: NetworkView): Section =>
  sectionsOn(network).find(({ id }) => id === first) ?? SECTIONS[0];

interface SectionNavProps {
  network?: NetworkView;
  current: Section;
  disabled?: boolean;
}

export function SectionNav({ network, current, disabled }: SectionNavProps): VNode {
  return (
    <nav class="sections" aria-label="Sections">
      {sectionsOn(network).map(({ id, name }) => (
        <button
          key={id}
          type="button"
          aria-current={id === current.id ? "page" : undefined}
          disabled={disabled}
          onClick={() => goTo(id)}
        >
          <Icon name={id} />
          {name}
        </button>
      ))}
    </nav>
  );
}
