import type { NetworkView } from "#background";
import type { VNode } from "preact";
import { Button, LinkButton } from "../components/button.tsx";
import { Section } from "../components/data.tsx";
import type { PageProps } from "../settings/page.tsx";
import { useChainName } from "./networks.ts";
import { RemoveHead } from "./remove-head.tsx";

interface HeadSettingsProps {
  heads: NetworkView[];
  page: PageProps;
  onOpen: (page: VNode) => void;
  onAdd: () => void;
}

export function HeadSettings({ heads, page, onOpen, onAdd }: HeadSettingsProps): VNode {
  return (
    <Section title="Hydra heads">
      {heads.length === 0 && <p>None. A head is a fast ledger beside the chain, run by a few operators.</p>}
      {heads.map((head) => (
        <HeadEntry key={head.id} head={head} onRemove={() => onOpen(<RemoveHead head={head} onBack={page.onBack} />)} />
      ))}
      <Button onClick={onAdd}>Add a head</Button>
    </Section>
  );
}

function HeadEntry({ head, onRemove }: { head: NetworkView; onRemove: () => void }): VNode {
  return (
    <div class="head-entry">
      <div>
        <p>
          <bdi>{head.name}</bdi> <small>on {useChainName(head)}</small>
        </p>
        <code class="muted">{head.url}</code>
      </div>
      <LinkButton danger label={`Remove the head ${head.name}`} onClick={onRemove}>
        Remove
      </LinkButton>
    </div>
  );
}
