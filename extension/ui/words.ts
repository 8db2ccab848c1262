/** "1 token", "2 tokens". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function dateAndTime(iso: string): string {
  return new Date(iso).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "long" });
}

const SPANS = [
  ["day", 86_400_000],
  ["hour", 3_600_000],
  ["minute", 60_000],
] as const;

/** "3 hours ago". */
export function timeAgo(iso: string): string {
  const elapsedMs = Date.now() - Date.parse(iso);
  const span = SPANS.find(([, ms]) => elapsedMs >= ms);
  return span ? `${counted(Math.floor(elapsedMs / span[1]), span[0])} ago` : "under a minute ago";
}
