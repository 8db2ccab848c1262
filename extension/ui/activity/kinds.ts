import type { ActivityKind, ActivityView } from "#background";
import type { IconName } from "../components/icon.tsx";

const ICONS: Record<ActivityKind, IconName> = {
  sent: "send",
  received: "receive",
  moved: "wallet",
  traded: "swap",
  order: "swap",
  contract: "contract",
  minted: "sparkles",
  burned: "fire",
  staking: "staking",
  withdrawal: "coins",
  reward: "gift",
  governance: "vote",
  head: "head",
  tidied: "tidy",
  scriptFailed: "warning",
  other: "activity",
};

export function iconOf({ kind, status }: ActivityView): IconName {
  if (status === "inDoubt") return "warning";
  return status === "failed" && kind !== "scriptFailed" ? "cross" : ICONS[kind];
}

export const KIND_FILTERS: { id: string; name: string; kinds: ActivityKind[] }[] = [
  { id: "all", name: "All kinds", kinds: [] },
  { id: "payments", name: "Payments", kinds: ["sent", "received"] },
  { id: "own", name: "Own transfers", kinds: ["moved", "tidied"] },
  { id: "trades", name: "Swaps and trades", kinds: ["order", "traded"] },
  { id: "rewards", name: "Rewards", kinds: ["reward", "withdrawal"] },
  { id: "staking", name: "Staking", kinds: ["staking"] },
  { id: "governance", name: "Governance", kinds: ["governance"] },
  { id: "minting", name: "Mints and burns", kinds: ["minted", "burned"] },
  { id: "contracts", name: "Contracts", kinds: ["contract", "scriptFailed"] },
  { id: "head", name: "Hydra moves", kinds: ["head"] },
  { id: "other", name: "Other", kinds: ["other"] },
];
