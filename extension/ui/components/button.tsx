import type { ComponentChildren, VNode } from "preact";
import { Icon, type IconName } from "./icon.tsx";

interface ButtonProps {
  /** "risky" is a way on that is advised against. */
  look?: "primary" | "plain" | "danger" | "risky";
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

interface IconButtonProps {
  icon: IconName;
  label: string;
  onClick: () => void;
}

export function IconButton({ icon, label, onClick }: IconButtonProps): VNode {
  return (
    <button class="icon-button" type="button" aria-label={label} title={label} onClick={onClick}>
      <Icon name={icon} />
    </button>
  );
}

interface LinkButtonProps {
  onClick: () => void;
  /** A fuller name, where several buttons read the same. */
  label?: string;
  danger?: boolean;
  busy?: boolean;
  children: ComponentChildren;
}

/** A lesser action, drawn as text. */
export function LinkButton({ onClick, label, danger, busy, children }: LinkButtonProps): VNode {
  return (
    <button
      class={danger ? "link-button danger" : "link-button"}
      type="button"
      aria-label={label}
      disabled={busy}
      aria-busy={busy}
      onClick={onClick}
    >
      {busy && <span class="spinner" />}
      {children}
    </button>
  );
}
