import type { Item, MergeReport } from "#background";
import type { ComponentChildren, VNode } from "preact";
import { Button } from "../components/button.tsx";
import { Section } from "../components/data.tsx";
import { Screen } from "../components/screen.tsx";
import { counted } from "../words.ts";
import type { PageProps } from "./page.tsx";

function brought(item: Item): string {
  switch (item.kind) {
    case "wallet":
      return `The wallet “${item.name}”, with ${counted(item.accounts, "account")}`;
    case "account":
      return `The account “${item.name}” of “${item.wallet}”`;
    case "name":
      return `The name “${item.name}”, for “${item.other}”`;
    case "search":
      return `An unfinished search for accounts of “${item.wallet}” on ${item.network}`;
    case "network":
      return `The network ${item.name}, through ${item.urls.join(" and ")}`;
    case "backend":
      return `The backend ${item.url}, for ${item.network}`;
    case "head":
      return `The Hydra head “${item.name}”`;
    case "contact":
      return `The contact “${item.name}”`;
    case "hiddenTokens":
      return counted(item.count, "hidden token");
    case "gateway":
      return `Pictures from outside, through ${item.url}`;
    case "price":
      return `ADA's price in ${item.currency}, from CoinGecko`;
    case "lockTimer":
      return `Locking after ${counted(item.minutes, "minute")}`;
    case "unreadable":
      return `${counted(item.count, "damaged item")}, which Loupe keeps but does not use`;
    case "records":
      return `The record of payments from “${item.account}” of “${item.wallet}”`;
  }
}

const WHY_LEFT: Partial<Record<Item["kind"], string>> = {
  name: "You have named it otherwise here.",
  search: "Another search is under way.",
  network: "You have another chain with its magic.",
  backend: "That network has two already.",
  head: "Its parent network differs here.",
  gateway: "You use another gateway.",
  price: "You have chosen another currency or proxy.",
  lockTimer: "You have chosen another time.",
  records: "Part of it could not be read or saved.",
};

const left = (item: Item): string => `${brought(item)}. ${WHY_LEFT[item.kind] ?? ""}`;

function Listed({ title, texts, children }: { title: string; texts: string[]; children?: ComponentChildren }): VNode {
  return (
    <>
      {texts.length > 0 && (
        <Section title={title}>
          {children}
          <ul class="bullets">
            {texts.map((text, position) => (
              <li key={position}>{text}</li>
            ))}
          </ul>
        </Section>
      )}
    </>
  );
}

interface MergeResultProps extends PageProps {
  title: string;
  report: MergeReport;
  /** The outcome, in a notice. */
  children: ComponentChildren;
}

/** Lists what a backup or a set-aside wallet added, and what it did not. */
export function MergeResult({ report, children, ...page }: MergeResultProps): VNode {
  const done = (
    <Button look="primary" onClick={page.onBack}>
      Done
    </Button>
  );
  return (
    <Screen {...page} footer={done}>
      {children}
      <Listed title="Not brought back" texts={report.left.map(left)} />
      <Listed title="Brought back" texts={report.brought.map(brought)} />
      <Listed title="Sites to connect again" texts={report.sites}>
        <p class="muted">These were connected then. None gets access until it asks and you say yes.</p>
      </Listed>
    </Screen>
  );
}
