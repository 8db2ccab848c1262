import type { NetworkView } from "#background";
import type { VNode } from "preact";
import { Button, IconButton } from "../components/button.tsx";
import { Section } from "../components/data.tsx";
import { List, Row } from "../components/list.tsx";
import type { PageProps } from "../settings/page.tsx";
import { useChainName } from "./networks.ts";
import { RemoveHead } from "./remove-head.tsx";
import { RenameHead } from "./rename-head.tsx";

interface HeadSettingsProps {
  heads: NetworkView[];
  page: PageProps;
  onOpen: (page: VNode) => void;
  onAdd: () => void;
}

export function HeadSettings({ heads, page, onOpen, onAdd }: HeadSettingsProps): VNode {
  return (
    <Section title="Hydra heads">
      {heads.length === 0 ? (
        <p class="muted">None. A head is a fast ledger beside the chain, run by a few operators.</p>
      ) : (
        <List>
          {heads.map((head) => (
            <HeadRow key={head.id} head={head} onOpen={onOpen} onBack={page.onBack} />
          ))}
        </List>
      )}
      <Button onClick={onAdd}>Add a head</Button>
    </Section>
  );
}

function HeadRow({ onOpen, ...page }: { head: NetworkView; onOpen: (page: VNode) => void; onBack: () => void }): VNode {
  const { name, url } = page.head;
  const where = (
    <>
      On {useChainName(page.head)}, at <code>{url}</code>
    </>
  );
  const actions = (
    <span class="row-actions">
      <IconButton icon="edit" label={`Rename the head ${name}`} onClick={() => onOpen(<RenameHead {...page} />)} />
      <IconButton icon="trash" label={`Remove the head ${name}`} onClick={() => onOpen(<RemoveHead {...page} />)} />
    </span>
  );
  return <Row icon="head" title={<bdi>{name}</bdi>} subtitle={where} end={actions} />;
}
