import type { ComponentChildren, VNode } from "preact";
import type { Load } from "../hooks.ts";
import { Button } from "./button.tsx";
import { Icon } from "./icon.tsx";

interface NoticeProps {
  severity?: "info" | "caution" | "danger";
  role?: "alert" | "status";
  code?: string;
  children: ComponentChildren;
}

export function Notice({ severity = "info", role, code, children }: NoticeProps): VNode {
  return (
    <div class={`notice ${severity}`} role={role} data-code={code}>
      <Icon name={severity === "info" ? "info" : "warning"} />
      <p>{children}</p>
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

/** Stands in for something that is being read, or says why it could not be. */
export function Loading({ of: load, children }: { of: Load<unknown>; children: string }): VNode {
  if (load.error === undefined || load.busy) {
    return (
      <p class="placeholder" role="status">
        <span class="spinner" />
        {children}
      </p>
    );
  }
  return (
    <div class="stack">
      <Failure error={load.error} />
      <Button onClick={load.reload}>Try again</Button>
    </div>
  );
}
