import type { MessageForm, MessageView } from "#background";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { Section } from "../components/data.tsx";
import { Fold } from "../components/lazy.tsx";
import { Question, type SiteRequest } from "./question.tsx";

const TITLES: Record<MessageForm, string> = {
  text: "The site's message",
  json: "The site's message",
  binary: "The site's message, which is not text",
};
/** Beyond these it may not all be in view at once. */
const SHORT_LINES = 9;
const SHORT_LETTERS = 360;
/** Pieces of at most 4,000 letters, which end with a line or a word where they can. */
const PIECES = /[^]{1,4000}$|[^]{1,4000}\n|[^]{1,4000} |[^]{1,4000}/gu;

export function MessageQuestion({ request, message }: { request: SiteRequest; message: MessageView }): VNode {
  const { form, shown, text, hex, key, signer, warnings } = message;
  const isLong = shown.length > SHORT_LETTERS || shown.split("\n").length > SHORT_LINES;
  const status = isLong && <small class="long-message">This message is long. Scroll to read all of it.</small>;
  return (
    <Question request={request} title="Sign this message?" approve="Sign" warnings={warnings} status={status}>
      <Section title={TITLES[form]}>
        {hex === "" ? <p class="muted">The message is empty.</p> : <Quoted text={shown} form={form} />}
        {isLong && <small id="message-end">The message ends here.</small>}
      </Section>
      <Section title="Signed with">
        <p>{key}</p>
        <code class="muted">{signer}</code>
      </Section>
      {text != null && text !== shown && (
        <Fold title="Show as it was sent">
          <Quoted text={text} form="text" />
        </Fold>
      )}
      {text != null && hex !== "" && (
        <Fold title="Show as hex">
          <Quoted text={hex} form="binary" />
        </Fold>
      )}
    </Question>
  );
}

/** All of it is in the page. The browser lays out only the pieces in view, so a megabyte does not hang the window. */
function Quoted({ text, form }: { text: string; form: MessageForm }): VNode {
  const pieces = useMemo(() => text.match(PIECES) ?? [], [text]);
  return (
    <pre class="site-message" data-form={form} translate={false}>
      {pieces.map((piece, index) => (
        <span key={index}>{piece}</span>
      ))}
    </pre>
  );
}
