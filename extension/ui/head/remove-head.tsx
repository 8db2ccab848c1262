import type { NetworkView } from "#background";
import type { VNode } from "preact";
import { ask } from "../background.ts";
import { Copyable, Section } from "../components/data.tsx";
import { Notice } from "../components/feedback.tsx";
import { FormScreen } from "../components/screen.tsx";

export function RemoveHead({ head, onBack }: { head: NetworkView; onBack: () => void }): VNode {
  const remove = (): unknown => ask({ type: "removeHead", id: head.id }).then(onBack);
  return (
    <div class="destructive">
      <FormScreen title="Remove this head?" network={head} submit="Remove the head" onBack={onBack} onSubmit={remove}>
        <Notice severity="caution">
          What you have in the head stays in it, and so does a deposit that is waiting. Move out first, or keep the URL
          so that you can add the head again.
        </Notice>
        <Section title="URL of its node">
          <Copyable what="URL" text={head.url} />
        </Section>
        <p class="muted">Sites that use it are disconnected. The head itself is not closed.</p>
      </FormScreen>
    </div>
  );
}
