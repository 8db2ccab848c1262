import type { WalletStatus } from "#background";
import type { VNode } from "preact";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Fact, Section } from "../components/data.tsx";
import { Failure } from "../components/feedback.tsx";
import { Select } from "../components/fields.tsx";
import { useAction } from "../hooks.ts";
import { counted } from "../words.ts";
import { Accounts } from "./accounts.tsx";
import { SERVICE_NAMES } from "./choose-network.tsx";

const LOCK_MINUTES = [1, 5, 15, 30, 60, 240];

export function Settings({ wallet, onChooseNetwork }: { wallet: WalletStatus; onChooseNetwork: () => void }): VNode {
  const timing = useAction();
  const lockTimes = [...new Set([...LOCK_MINUTES, wallet.lockMinutes])]
    .sort((a, b) => a - b)
    .map((minutes) => ({
      id: String(minutes),
      name: minutes % 60 === 0 ? counted(minutes / 60, "hour") : counted(minutes, "minute"),
    }));

  return (
    <div class="stack settings">
      <Select
        label="Lock after"
        hint="Loupe also locks when the browser closes."
        options={lockTimes}
        value={String(wallet.lockMinutes)}
        onChange={(minutes) => timing.run(() => ask({ type: "setLockMinutes", minutes: Number(minutes) }))}
      />
      <Failure error={timing.error} />
      <Section title="Networks">
        {wallet.networks.map(({ id, name, service, url }) => (
          <div key={id}>
            <Fact name={name}>{SERVICE_NAMES[service]}</Fact>
            <code class="muted">{url}</code>
          </div>
        ))}
        <Button onClick={onChooseNetwork}>Add or change a network</Button>
      </Section>
      <Accounts wallet={wallet} />
    </div>
  );
}
