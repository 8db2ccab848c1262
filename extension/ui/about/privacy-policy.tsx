import type { VNode } from "preact";
import policy from "../../../docs/privacy.md";
import { Screen } from "../components/screen.tsx";

/** The text that the stores link to, from the bundle, so that it can be read offline. */
export function PrivacyPolicy({ onBack }: { onBack: () => void }): VNode {
  const [heading = "", ...blocks] = policy.trim().split(/\r?\n\r?\n/);
  return (
    <Screen title={heading.replace("# ", "")} onBack={onBack}>
      <div class="prose">{blocks.map(drawBlock)}</div>
    </Screen>
  );
}

/** The policy keeps to this much Markdown: headings, paragraphs, bullets and bold. */
function drawBlock(block: string, key: number): VNode {
  if (block.startsWith("## ")) return <h2 key={key}>{block.slice(3)}</h2>;
  if (!block.startsWith("- ")) return <p key={key}>{withBold(block)}</p>;
  return (
    <ul key={key} class="bullets">
      {block
        .slice(2)
        .split("\n- ")
        .map((item) => (
          <li key={item}>{withBold(item)}</li>
        ))}
    </ul>
  );
}

function withBold(text: string): (VNode | string)[] {
  return text.split("**").map((part, index) => (index % 2 === 1 ? <strong key={index}>{part}</strong> : part));
}
