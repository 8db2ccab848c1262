// When something happened, in the user's own time zone.
import type { ActivityView } from "#background";

const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: "short" });
const DAY = new Intl.DateTimeFormat(undefined, { day: "numeric", month: "long" });
const DAY_AND_YEAR = new Intl.DateTimeFormat(undefined, { dateStyle: "long" });

export function dayOf(iso: string): string {
  const [date, today] = [new Date(iso), new Date()];
  const yesterday = new Date(today.getFullYear(), today.getMonth(), today.getDate() - 1);
  if (date.toDateString() === today.toDateString()) return "Today";
  if (date.toDateString() === yesterday.toDateString()) return "Yesterday";
  return (date.getFullYear() === today.getFullYear() ? DAY : DAY_AND_YEAR).format(date);
}

export const timeOf = (iso: string): string => TIME.format(new Date(iso));

export const isUnderWay = ({ status }: ActivityView): boolean => status === "pending" || status === "inDoubt";

/** The heading that a row goes under. */
export function groupOf(entry: ActivityView): string {
  if (isUnderWay(entry)) return "Under way";
  return entry.date ? dayOf(entry.date) : "Undated";
}
