/** Each is a file in jobs/. */
const JOBS = [
  "sign-hash",
  "sign-tx",
  "wallet-sign-tx",
  "sign-data",
  "addresses",
  "utxos",
  "phrase",
  "cold-start",
  "build-payment",
];

export function chooseJobs(names: string[]): string[] {
  const unknown = names.find((name) => !JOBS.includes(name));
  if (unknown !== undefined) throw new Error(`There is no job "${unknown}". The jobs are: ${JOBS.join(", ")}.`);
  return names.length > 0 ? names : JOBS;
}
