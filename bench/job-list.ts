const JOBS = {
  /** Each is a file in jobs/. */
  library: [
    "sign-hash",
    "sign-tx",
    "wallet-sign-tx",
    "sign-data",
    "addresses",
    "utxos",
    "phrase",
    "cold-start",
    "build-payment",
    "warm-payment",
    "warm-payment-fetcher",
  ],
  browser: ["warm-balance", "warm-utxos", "first-call", "prompt", "home", "home-stopped"],
  scale: ["scale-sync", "scale-reads", "scale-review", "scale-build", "scale-fetcher"],
  requests: ["request-table", "day"],
  other: ["lists", "new-block", "limits", "page-scripts"],
} as const;

type Kind = keyof typeof JOBS;
export type JobName<Of extends Kind> = (typeof JOBS)[Of][number];
export type ChosenJobs = { [Of in Kind]: JobName<Of>[] };

const GROUPS = ["library", "browser", "scale", "requests"];

/** Takes the names of jobs and of groups. No name means every job. */
export function chooseJobs(names: string[]): ChosenJobs {
  const known = [...Object.values(JOBS).flat(), ...GROUPS];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`There is no job "${unknown}". The names are: ${known.join(", ")}.`);
  const chosen = <Of extends Kind>(kind: Of): JobName<Of>[] =>
    [...JOBS[kind]].filter((job) => names.length === 0 || names.includes(kind) || names.includes(job));
  return {
    library: chosen("library"),
    browser: chosen("browser"),
    scale: chosen("scale"),
    requests: chosen("requests"),
    other: chosen("other"),
  };
}
