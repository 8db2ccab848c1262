import type { PriceSettings } from "#background";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { AllowHosts } from "../backend/allow-hosts.tsx";
import { ask } from "../background.ts";
import { Button } from "../components/button.tsx";
import { Section } from "../components/data.tsx";
import { Failure, Notice } from "../components/feedback.tsx";
import { Disclosure, Select, TextField } from "../components/fields.tsx";
import { FormScreen } from "../components/screen.tsx";
import { useAction, useLoad } from "../hooks.ts";
import type { PageProps, SettingsPageProps } from "../settings/page.tsx";

const COINGECKO_HOST = "https://api.coingecko.com";

export function PriceSection({ wallet: { price }, page, onOpen }: SettingsPageProps): VNode {
  return (
    <Section title="ADA's price">
      <p>
        {price
          ? `On, in ${price.currency}, from CoinGecko${price.proxy ? " through your proxy" : ""}. Test ADA has none.`
          : "Off. Loupe contacts no source of prices."}
      </p>
      <Button onClick={() => onOpen(<PriceForm {...page} current={price} />)}>
        {price ? "Change or turn off the price" : "Show ADA's price"}
      </Button>
      {price && <AllowHosts urls={[price.proxy ?? COINGECKO_HOST]} />}
    </Section>
  );
}

function PriceForm({ current, ...page }: PageProps & { current?: PriceSettings }): VNode {
  const [currency, setCurrency] = useState(current?.currency ?? "USD");
  const [proxy, setProxy] = useState(current?.proxy ?? "");
  const codes = useLoad(() => ask({ type: "currencies" })).value ?? [currency];
  const names = new Intl.DisplayNames("en", { type: "currency" });
  const turningOff = useAction();
  const save = (price?: PriceSettings): unknown => ask({ type: "setPrice", price }).then(page.onBack);
  const turnOff = current && <Button onClick={() => turningOff.run(() => save())}>Turn off</Button>;

  return (
    <FormScreen
      {...page}
      title="ADA's price"
      submit="Show the price"
      footer={turnOff}
      onSubmit={() => save({ currency, proxy })}
    >
      <p>Home can show what your ADA is worth, on mainnet. No review of a transaction ever uses this figure.</p>
      <Notice>
        The price comes from CoinGecko, every ten minutes while Home is open. CoinGecko learns your IP address and your
        currency. It is sent no address and no balance.
      </Notice>
      <Select
        label="Currency"
        options={codes.map((id) => ({ id, name: `${id} · ${names.of(id)}` }))}
        value={currency}
        onChange={setCurrency}
      />
      <Disclosure title="Use a proxy of your own">
        <TextField
          label="Proxy URL"
          name="proxy"
          hint="It stands in for https://api.coingecko.com/api/v3."
          inputMode="url"
          optional
          value={proxy}
          onChange={setProxy}
        />
      </Disclosure>
      <Failure error={turningOff.error} detail={turningOff.detail} />
    </FormScreen>
  );
}
