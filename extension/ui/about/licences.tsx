import type { VNode } from "preact";
import { Disclosure } from "../components/fields.tsx";
import { Screen } from "../components/screen.tsx";
import { useLoad } from "../hooks.ts";

export function Licences({ onBack }: { onBack: () => void }): VNode {
  return (
    <Screen title="Licences" onBack={onBack}>
      <p>Loupe is free software under the Apache License, Version 2.0. It comes with no warranty.</p>
      <p>
        It includes the work of others: among them Preact (MIT), the Inter typeface (SIL Open Font License), Lucide's
        icons (ISC) and many Rust libraries.
      </p>
      <LegalFile title="Loupe's licence" file="LICENSE" />
      <LegalFile title="The licences of what it includes" file="THIRD-PARTY-NOTICES.txt" />
    </Screen>
  );
}

function LegalFile({ title, file }: { title: string; file: string }): VNode {
  const text = useLoad(async () => (await fetch(chrome.runtime.getURL(file))).text());
  return (
    <Disclosure title={title}>
      {text.value && <pre class="legal-text">{text.value}</pre>}
      {text.error && <p class="muted">This is a development build. Each release has this text, as {file}.</p>}
    </Disclosure>
  );
}
