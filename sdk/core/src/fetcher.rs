//! A wallet's fetcher and submitter as one backend. Each may be a provider of ours, or the caller's own object.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::rc::Rc;

use async_trait::async_trait;
use futures_util::future::try_join_all;
use js_sys::Uint8Array;
use wallet_core::chain::{Backend, ChainError, ChainIndex, Hydra, Provider, SubmitError, read_parameters};
use wallet_core::ledger::{Address, Network, OutputRef, Parameters, Transaction, TxId, Utxo, encode_hex};
use wallet_core::web::describe;
use wasm_bindgen::prelude::*;

use crate::arguments::Arg;
use crate::mesh_utxos::read_utxos;
use crate::provider::ProviderCore;

type Result<T> = std::result::Result<T, ChainError>;
type Returned = std::result::Result<JsValue, JsValue>;

#[wasm_bindgen(typescript_custom_section)]
const DECLARATION: &str = r#"
/** The caller's fetcher and submitter, answering in JSON. */
export interface Services {
  addressUtxos(address: string): Promise<Uint8Array>;
  /** Gives nothing if `hasLast`, and the fetcher says just what it said to the last such call. */
  utxosIfChanged(addresses: string[], hasLast: boolean): Promise<Uint8Array | undefined>;
  transactionOutputs(txHash: string): Promise<Uint8Array>;
  parameters(): Promise<Uint8Array>;
  submit(tx: string): Promise<unknown>;
}"#;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "Services")]
    pub type Services;

    #[wasm_bindgen(method, catch, js_name = addressUtxos)]
    async fn address_utxos(this: &Services, address: &str) -> std::result::Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = utxosIfChanged)]
    async fn utxos_if_changed(
        this: &Services,
        addresses: Vec<String>,
        has_last: bool,
    ) -> std::result::Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = transactionOutputs)]
    async fn transaction_outputs(this: &Services, id: &str) -> std::result::Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch)]
    async fn parameters(this: &Services) -> std::result::Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch)]
    async fn submit(this: &Services, tx: &str) -> std::result::Result<JsValue, JsValue>;
}

#[wasm_bindgen]
pub struct Connection {
    services: Services,
    fetcher: Option<Rc<dyn Backend>>,
    /// The fetcher, if it keeps a history.
    service: Option<Rc<dyn Provider>>,
    submitter: Option<Rc<dyn Backend>>,
    /// The parent chain of a fetcher that is a Hydra head.
    parent: Option<Rc<dyn Backend>>,
    can_submit: bool,
    /// Whether `services` has parameters that count even where the fetcher is ours.
    has_parameters: bool,
    network: Option<Network>,
    /// Whether the fetcher's last list of the wallet's outputs could be read.
    has_read_last: Cell<bool>,
}

#[wasm_bindgen]
impl Connection {
    #[wasm_bindgen(constructor)]
    pub fn new(
        services: Services,
        can_submit: bool,
        has_parameters: bool,
        network: JsValue,
    ) -> crate::boundary::Result<Connection> {
        let network = Arg::new(network, "network").given().map(|network| network.network()).transpose()?;
        Ok(Self {
            services,
            fetcher: None,
            service: None,
            submitter: None,
            parent: None,
            can_submit,
            has_parameters,
            network,
            has_read_last: false.into(),
        })
    }

    #[wasm_bindgen(js_name = fetchFrom)]
    pub fn fetch_from(&mut self, provider: &ProviderCore) {
        (self.fetcher, self.parent) = (Some(provider.backend()), provider.parent());
        self.service = provider.service();
    }

    #[wasm_bindgen(js_name = submitTo)]
    pub fn submit_to(&mut self, provider: &ProviderCore) {
        self.submitter = Some(provider.backend());
    }
}

fn malformed(cause: impl ToString) -> ChainError {
    ChainError::Malformed { service: "The fetcher", cause: cause.to_string() }
}

fn text_of(returned: Returned) -> Result<String> {
    let answer = returned.map_err(|thrown| ChainError::Other(format!("The fetcher failed: {}", describe(&thrown))))?;
    String::from_utf8(answer.unchecked_into::<Uint8Array>().to_vec()).map_err(malformed)
}

fn read_outputs(returned: Returned) -> Result<Vec<Utxo>> {
    read_utxos(&text_of(returned)?).map_err(malformed)
}

impl Connection {
    pub fn network(&self) -> Option<Network> {
        self.network
    }

    pub fn service(&self) -> Option<Rc<dyn Provider>> {
        self.service.clone()
    }

    pub fn parent(&self) -> Option<Rc<dyn Backend>> {
        self.parent.clone()
    }

    /// Mesh's providers throw the service's 404 for a transaction that it does not know.
    async fn outputs_of(&self, id: TxId) -> Result<Vec<Utxo>> {
        let is_unknown = |thrown: &JsValue| {
            let said = describe(thrown).to_ascii_lowercase();
            said.split(|letter: char| !letter.is_alphanumeric()).any(|word| word == "404") || said.contains("not found")
        };
        match self.services.transaction_outputs(&id.to_string()).await {
            Err(thrown) if is_unknown(&thrown) => Ok(Vec::new()),
            returned => read_outputs(returned),
        }
    }
}

#[async_trait(?Send)]
impl Backend for Connection {
    async fn address_utxos(&self, address: &Address) -> Result<Vec<Utxo>> {
        match &self.fetcher {
            Some(provider) => provider.address_utxos(address).await,
            None => read_outputs(self.services.address_utxos(&address.to_string()).await),
        }
    }

    async fn utxos_if_changed(&self, addresses: &[Address], has_last: bool) -> Result<Option<Vec<Utxo>>> {
        if let Some(provider) = &self.fetcher {
            return provider.utxos_if_changed(addresses, has_last).await;
        }
        let has_last = self.has_read_last.replace(false) && has_last;
        let addresses = addresses.iter().map(Address::to_string).collect();
        let utxos = match self.services.utxos_if_changed(addresses, has_last).await {
            Ok(answer) if answer.is_undefined() => None,
            returned => Some(read_outputs(returned)?),
        };
        self.has_read_last.set(true);
        Ok(utxos)
    }

    async fn resolve(&self, references: &[OutputRef]) -> Result<Vec<Utxo>> {
        if let Some(provider) = &self.fetcher {
            return provider.resolve(references).await;
        }
        let ids: BTreeSet<_> = references.iter().map(|reference| reference.transaction).collect();
        Ok(try_join_all(ids.into_iter().map(|id| self.outputs_of(id))).await?.into_iter().flatten().collect())
    }

    async fn parameters(&self) -> Result<Parameters> {
        match self.fetcher.as_ref().filter(|_| !self.has_parameters) {
            Some(provider) => provider.parameters().await,
            None => {
                let json = serde_json::from_str(&text_of(self.services.parameters().await)?).map_err(malformed)?;
                read_parameters("The fetcher", &json)
            }
        }
    }

    async fn submit(&self, tx: &Transaction) -> std::result::Result<(), SubmitError> {
        match &self.submitter {
            Some(provider) => provider.submit(tx).await,
            None if self.can_submit => self
                .services
                .submit(&encode_hex(tx.as_bytes()))
                .await
                .map(drop)
                .map_err(|thrown| SubmitError::Rejected(describe(&thrown))),
            None => Err(SubmitError::Refused(ChainError::Other("This wallet has no submitter.".into()))),
        }
    }

    fn index(&self) -> Option<&dyn ChainIndex> {
        self.fetcher.as_ref()?.index()
    }

    fn has_chain_parameters(&self) -> bool {
        !self.has_parameters && self.index().is_some()
    }

    fn head(&self) -> Option<&Hydra> {
        self.fetcher.as_ref()?.head()
    }
}
