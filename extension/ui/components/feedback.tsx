import type { ComponentChildren, VNode } from "preact";
import { Icon } from "./icon.tsx";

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

export function Failure({ error }: { error?: string }): VNode | null {
  if (error === undefined) return null;
  return (
    <Notice severity="danger" role="alert">
      {error}
    </Notice>
  );
}
