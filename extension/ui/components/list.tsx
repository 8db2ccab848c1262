import type { ComponentChildren, VNode } from "preact";
import { Icon, type IconName } from "./icon.tsx";

export function List({ label, children }: { label?: string; children: ComponentChildren }): VNode {
  return (
    <ul class="list" aria-label={label}>
      {children}
    </ul>
  );
}

interface RowProps {
  /** Drawn on a disc, where there is no `picture`. */
  icon?: IconName;
  picture?: ComponentChildren;
  title: ComponentChildren;
  subtitle?: ComponentChildren;
  /** The figure at the far end, and a quieter line under it. */
  value?: ComponentChildren;
  subvalue?: ComponentChildren;
  /** Goes last: an arrow, or buttons if the row is not one itself. */
  end?: ComponentChildren;
  /** Makes the whole row a button. */
  onClick?: () => void;
  isCurrent?: boolean;
  /** Goes under the row. */
  children?: ComponentChildren;
  [data: `data-${string}`]: string | boolean | undefined;
}

/** One item of a `List`. */
export function Row(props: RowProps): VNode {
  const { icon, picture, title, subtitle, value, subvalue, end, onClick, isCurrent, children, ...data } = props;
  const content = (
    <>
      {icon && (
        <span class="disc">
          <Icon name={icon} />
        </span>
      )}
      {picture}
      <span class="list-text">
        <strong>{title}</strong>
        {subtitle && <small>{subtitle}</small>}
      </span>
      {(value || subvalue) && (
        <span class="list-end">
          <span class="list-value">{value}</span>
          {subvalue && <small>{subvalue}</small>}
        </span>
      )}
      {end}
    </>
  );
  return (
    <li {...data}>
      {onClick ? (
        <button class="list-row" type="button" aria-current={isCurrent || undefined} onClick={onClick}>
          {content}
        </button>
      ) : (
        <div class="list-row">{content}</div>
      )}
      {children}
    </li>
  );
}
