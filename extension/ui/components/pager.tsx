import type { VNode } from "preact";
import { Button } from "./button.tsx";

interface PagerProps {
  /** Counted from 0. */
  page: number;
  /** How many there are, where that is known. */
  pages?: number;
  hasMore: boolean;
  onTurn: (page: number) => void;
}

/** For lists too long to draw whole. */
export function Pager({ page, pages, hasMore, onTurn }: PagerProps): VNode | null {
  if (page === 0 && !hasMore) return null;
  return (
    <div class="row pager">
      <Button disabled={page === 0} onClick={() => onTurn(page - 1)}>
        Previous
      </Button>
      <small role="status">
        Page {page + 1}
        {pages && ` of ${pages}`}
      </small>
      <Button disabled={!hasMore} onClick={() => onTurn(page + 1)}>
        Next
      </Button>
    </div>
  );
}
