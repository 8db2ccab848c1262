import type { PromptSubject } from "#background";
import type { VNode } from "preact";
import { Section } from "../components/data.tsx";
import { Disclosure } from "../components/fields.tsx";
import { Question, type SiteRequest } from "./question.tsx";

type Message = Extract<PromptSubject, { kind: "message" }>;

export function MessageQuestion({ request, message }: { request: SiteRequest; message: Message }): VNode {
  const { text, hex, key, signer } = message;
  const isText = text != null;
  return (
    <Question request={request} title="Sign this message?" approve="Sign">
      <Section title={isText ? "The site's message" : "The site's message, which is not text"}>
        {hex === "" ? <p class="muted">The message is empty.</p> : <Quoted text={text ?? hex} />}
      </Section>
      <Section title="Signed with">
        <p>{key}</p>
        <code class="muted">{signer}</code>
      </Section>
      {isText && hex !== "" && (
        <Disclosure title="Show as hex">
          <Quoted text={hex} />
        </Disclosure>
      )}
    </Question>
  );
}

function Quoted({ text }: { text: string }): VNode {
  return (
    <pre class="quoted" tabindex={0} translate={false}>
      {text}
    </pre>
  );
}
