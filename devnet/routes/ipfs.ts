import { createHash } from "node:crypto";
import { base32nopad } from "@scure/base";
import { dispatch, HttpError, type Reply, type Request } from "../http/router.ts";

export const IPFS_PREFIX = "/ipfs/";

/** Version 1, a raw block, SHA-256, 32 bytes. */
const CID_HEADER = Buffer.of(0x01, 0x55, 0x12, 0x20);

/** Serves what was added to it, and asks nobody else. */
export class Gateway {
  private readonly files = new Map<string, Reply>();

  /** Gives the content's id. */
  add(bytes: Uint8Array, type: string): string {
    const digest = createHash("sha256").update(bytes).digest();
    const cid = `b${base32nopad.encode(Buffer.concat([CID_HEADER, digest])).toLowerCase()}`;
    this.files.set(cid, { status: 200, text: Buffer.from(bytes), headers: { "content-type": type } });
    return cid;
  }

  answer(request: Request): Reply {
    const missing = new HttpError(404, "No such content");
    const file = dispatch({ "GET :cid": (_, cid) => this.files.get(cid) }, IPFS_PREFIX, request, missing);
    if (!file) throw missing;
    return file;
  }
}
