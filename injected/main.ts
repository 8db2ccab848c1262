import icon from "./loupe.svg";
import { createProvider } from "./provider.ts";
import { createWindowTransport } from "./window-transport.ts";

// Other wallets share this object: add one entry, and leave the rest as it is.
const page = window as { cardano?: Record<string, unknown> };
page.cardano ??= {};
page.cardano.loupe = createProvider({ name: "Loupe", icon, ...createWindowTransport() });
