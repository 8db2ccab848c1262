import type { ComponentChildren, VNode } from "preact";
import { Icon, type IconName } from "./icon.tsx";

interface NoticeProps {
  severity?: "info" | "caution" | "danger";
  role?: "alert" | "status";
  code?: string;
  /** Goes under the text. */
  more?: ComponentChildren;
  children: ComponentChildren;
}

export function Notice({ severity = "info", role, code, more, children }: NoticeProps): VNode {
  return (
    <div class={`notice ${severity}`} role={role} data-code={code}>
      <Icon name={severity === "info" ? "info" : "warning"} />
      <div>
        <p>{children}</p>
        {more}
      </div>
    </div>
  );
}

/** `error` is in the user's words, and `detail` in a developer's. */
export function Failure({ error, detail }: { error?: string; detail?: string }): VNode | null {
  if (error === undefined) return null;
  return (
    <Notice severity="danger" role="alert" more={<TechnicalDetail text={detail} />}>
      {error}
    </Notice>
  );
}

export function TechnicalDetail({ text }: { text?: string }): VNode | null {
  if (!text) return null;
  return (
    <details class="technical-detail">
      <summary>Technical details</summary>
      <code>{text}</code>
    </details>
  );
}

interface BadgeProps {
  tone?: "plain" | "accent" | "caution" | "danger";
  children: ComponentChildren;
}

export function Badge({ tone = "plain", children }: BadgeProps): VNode {
  return <span class={`badge badge-${tone}`}>{children}</span>;
}

interface EmptyProps {
  icon: IconName;
  title: string;
  /** A button that fills the emptiness. */
  action?: ComponentChildren;
  children?: ComponentChildren;
}

/** Stands in for a list that has nothing in it. */
export function Empty({ icon, title, action, children }: EmptyProps): VNode {
  return (
    <div class="empty">
      <span class="disc">
        <Icon name={icon} />
      </span>
      <strong>{title}</strong>
      {children && <p>{children}</p>}
      {action}
    </div>
  );
}
