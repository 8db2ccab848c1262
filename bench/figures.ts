export const duration = (ms: number): string => (ms < 1 ? `${(ms * 1000).toFixed(0)} µs` : `${ms.toFixed(2)} ms`);
export const verdict = (met: boolean): string => (met ? "met" : "MISSED");
export const atMost = (ratio: number, goal: number): string =>
  `${ratio.toFixed(2)}×, goal at most ${goal}×: ${verdict(ratio <= goal)}`;
