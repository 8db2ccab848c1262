import type { ComponentChildren, VNode } from "preact";
import { Icon, type IconName } from "./icon.tsx";

interface ButtonProps {
  look?: "primary" | "plain" | "danger";
  /** Without it, the button submits its form. */
  onClick?: () => void;
  disabled?: boolean;
  busy?: boolean;
  id?: string;
  children: ComponentChildren;
}

export function Button({ look = "plain", onClick, disabled, busy, id, children }: ButtonProps): VNode {
  return (
    <button
      id={id}
      class={`button ${look}`}
      type={onClick ? "button" : "submit"}
      onClick={onClick}
      disabled={disabled || busy}
      aria-busy={busy}
    >
      {busy && <span class="spinner" />}
      {children}
    </button>
  );
}

export function IconButton({ icon, label, onClick }: { icon: IconName; label: string; onClick: () => void }): VNode {
  return (
    <button class="icon-button" type="button" aria-label={label} title={label} onClick={onClick}>
      <Icon name={icon} />
    </button>
  );
}
