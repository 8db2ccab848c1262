import type { VNode } from "preact";
import { Trouble } from "../backend/trouble.tsx";
import type { Load } from "../hooks.ts";

/** Stands in for something that is being read, or says why it could not be. */
export function Loading({ of: load, children }: { of: Load<unknown>; children: string }): VNode {
  if (load.error !== undefined && !load.busy) return <Trouble of={load} />;
  return (
    <p class="placeholder" role="status">
      <span class="spinner" />
      {children}
    </p>
  );
}
