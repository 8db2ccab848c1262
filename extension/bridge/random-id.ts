/** `crypto.randomUUID` is missing in a frame on an insecure page. */
export function randomId(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join();
}
