import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { useAction } from "../hooks.ts";
import { IconButton } from "./button.tsx";
import { Failure } from "./feedback.tsx";
import { Icon, type IconName } from "./icon.tsx";

const COPIED_FOR_MS = 1500;

export function Section({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <section class="section">
      <h2>{title}</h2>
      {children}
    </section>
  );
}

interface CardProps {
  title?: string;
  /** Goes at the far end of the title. */
  action?: ComponentChildren;
  children: ComponentChildren;
}

export function Card({ title, action, children }: CardProps): VNode {
  return (
    <section class="card stack">
      {title && (
        <div class="card-head">
          <h2>{title}</h2>
          {action}
        </div>
      )}
      {children}
    </section>
  );
}

export function Fact({ name, children }: { name: string; children: ComponentChildren }): VNode {
  return (
    <dl class="fact">
      <dt>{name}</dt>
      <dd>{children}</dd>
    </dl>
  );
}

export function Points({ points }: { points: [IconName, string][] }): VNode {
  return (
    <ul class="points">
      {points.map(([icon, text]) => (
        <li key={text}>
          <Icon name={icon} />
          {text}
        </li>
      ))}
    </ul>
  );
}

/** Shown in full, as a forged address can match at both ends, unless a `label` stands in for the text. */
export function Copyable({ what, text, label }: { what: string; text: string; label?: ComponentChildren }): VNode {
  const [copied, setCopied] = useState(false);
  const action = useAction();
  useEffect(() => {
    const timer = setTimeout(() => setCopied(false), COPIED_FOR_MS);
    return () => clearTimeout(timer);
  }, [copied]);
  const copy = (): unknown => action.run(() => navigator.clipboard.writeText(text).then(() => setCopied(true)));

  return (
    <>
      <div class="copyable">
        {label ?? <code>{text}</code>}
        <IconButton icon={copied ? "check" : "copy"} label={copied ? "Copied" : `Copy ${what}`} onClick={copy} />
      </div>
      <Failure {...action} />
    </>
  );
}
