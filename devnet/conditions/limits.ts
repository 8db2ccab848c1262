// The hosted services' quotas and rate limits. All requests count as coming from one address.
import { textReply, type Reply } from "../http/router.ts";
import type { Conditions } from "./index.ts";

const FREE_QUOTAS = { koios: 5000, koiosWithToken: 50_000, blockfrost: 50_000 };
export type Quotas = typeof FREE_QUOTAS;
export type Service = "koios" | "blockfrost";

const DAY_MS = 86_400_000;
const KOIOS = { requests: 100, windowMs: 10_000, shutOutMs: 60_000 };
const BLOCKFROST = { perSecond: 10, burst: 500 };
/** Blockfrost does not publish what earns a ban or how long it lasts, so these are the devnet's own. */
const BAN = { refusals: 20, windowMs: 10_000, lastsMs: 600_000 };

const BANNED = { status_code: 418, error: "Requested Banned", message: "IP has been auto-banned for flooding." };

/** Counts the events of the last `spanMs`. */
class Window {
  private times: number[] = [];

  constructor(private readonly spanMs: number) {}

  add(now: number): number {
    this.times = this.times.filter((time) => time > now - this.spanMs);
    return this.times.push(now);
  }
}

/** `atKoios` and `atBlockfrost` give the refusal, or count the request as served. */
export class Limits {
  private today = { day: NaN, koios: 0, koiosWithToken: 0, blockfrost: 0 };
  private readonly koiosRequests = new Window(KOIOS.windowMs);
  private shutOutUntil = -Infinity;
  private bucket = { level: BLOCKFROST.burst, at: -Infinity };
  private readonly refusals = new Window(BAN.windowMs);
  private bannedUntil = -Infinity;

  constructor(private readonly now: () => number) {}

  used(service: Service): number {
    const { koios, koiosWithToken, blockfrost } = this.counts();
    return service === "koios" ? koios + koiosWithToken : blockfrost;
  }

  atKoios(hasToken: boolean, { quotas, rateLimits }: Conditions): Reply | undefined {
    const now = this.now();
    if (rateLimits) {
      if (now >= this.shutOutUntil && this.koiosRequests.add(now) > KOIOS.requests)
        this.shutOutUntil = now + KOIOS.shutOutMs;
      if (now < this.shutOutUntil) return textReply(429, "Too Many Requests");
    }
    return this.spend(hasToken ? "koiosWithToken" : "koios", quotas)
      ? undefined
      : textReply(429, "Exceeded Tier Limit");
  }

  atBlockfrost({ quotas, rateLimits }: Conditions): Reply | undefined {
    const now = this.now();
    const refuse = (status: number): Reply => {
      if (rateLimits && this.refusals.add(now) >= BAN.refusals) this.bannedUntil = now + BAN.lastsMs;
      return { status, body: { status_code: status, error: "Project Over Limit", message: "Usage is over limit." } };
    };
    if (rateLimits) {
      if (now < this.bannedUntil) return { status: 418, body: BANNED };
      const level = Math.min(
        BLOCKFROST.burst,
        this.bucket.level + (Math.max(now - this.bucket.at, 0) * BLOCKFROST.perSecond) / 1000,
      );
      if (level < 1) return refuse(429);
      this.bucket = { level: level - 1, at: now };
    }
    return this.spend("blockfrost", quotas) ? undefined : refuse(402);
  }

  private spend(quota: keyof Quotas, quotas: Conditions["quotas"]): boolean {
    const size = (typeof quotas === "object" ? quotas[quota] : undefined) ?? FREE_QUOTAS[quota];
    const counts = this.counts();
    if (quotas && counts[quota] >= size) return false;
    counts[quota]++;
    return true;
  }

  /** Unix time has no leap seconds, so its days start at 00:00 UTC. */
  private counts(): Quotas {
    const day = Math.floor(this.now() / DAY_MS);
    if (day !== this.today.day) this.today = { day, koios: 0, koiosWithToken: 0, blockfrost: 0 };
    return this.today;
  }
}
