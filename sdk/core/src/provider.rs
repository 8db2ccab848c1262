//! Blockfrost, Koios and Hydra, behind the methods of a Mesh fetcher.

use std::rc::Rc;

use js_sys::Promise;
use wallet_core::chain::{Backend, Endpoint, Provider, Service, SubmitError};
use wallet_core::ledger::{Address, Network, Transaction, TxId, Utxo, hex_array};
use wallet_core::web::{Fetch, SystemClock, to_js};
use wasm_bindgen::prelude::*;

use crate::boundary::{Result, bad, invalid, promise};
use crate::mesh_forms::{Protocol, UTxO};

#[wasm_bindgen]
pub struct ProviderCore {
    backend: Rc<dyn Backend>,
    /// The same, where it keeps a history.
    service: Option<Rc<dyn Provider>>,
    /// For a Hydra head: its parent chain, if that was given.
    parent: Option<Rc<dyn Backend>>,
}

#[wasm_bindgen]
impl ProviderCore {
    /// `place` is a URL or a public network's name. A project id starts with such a name, and may stand for both.
    #[wasm_bindgen(constructor)]
    pub fn new(is_koios: bool, place: &str, token: Option<String>, submit_url: Option<String>) -> Result<ProviderCore> {
        let service = if is_koios { Service::Koios } else { Service::Blockfrost };
        let place = place.trim_matches(|letter: char| letter.is_whitespace() || letter == '\u{feff}');
        let is_named = |network: &Network| match service {
            Service::Koios => place == network.name() || place == "api" && *network == Network::MAINNET,
            Service::Blockfrost => place.starts_with(&network.name()) && !place.contains('/'),
        };
        let endpoint = match Network::PUBLIC.into_iter().find(is_named) {
            Some(network) => {
                let token = token.as_deref().or((!is_koios && place != network.name()).then_some(place));
                Endpoint::new(service, &service.public_url(network).unwrap_or_default(), token)
            }
            None if place.contains("://") => Endpoint::new(service, place, token.as_deref()),
            None => {
                return Err(invalid(
                    "Give a provider a URL, or mainnet, preprod or preview, or Blockfrost's project id for one of those.",
                ));
            }
        };
        let endpoint = endpoint.and_then(|endpoint| endpoint.submitting_to(submit_url.as_deref()));
        let service = endpoint.map_err(invalid)?.connect(Rc::new(Fetch), Rc::new(SystemClock));
        Ok(Self { backend: service.clone(), service: Some(service), parent: None })
    }

    #[wasm_bindgen(js_name = addressUtxos)]
    pub fn address_utxos(&self, address: String) -> Promise {
        let backend = self.backend();
        promise(
            async move { Ok(listed(&backend.address_utxos(&Address::parse(&address).map_err(bad("address"))?).await?)) },
        )
    }

    #[wasm_bindgen(js_name = transactionOutputs)]
    pub fn transaction_outputs(&self, id: String) -> Promise {
        let backend = self.backend();
        promise(async move {
            let id = TxId::new(hex_array(&id).map_err(bad("transaction id"))?);
            let mut utxos = match (backend.index(), backend.head()) {
                (Some(index), _) => index.transaction_outputs(id).await?,
                (_, Some(head)) => head.utxos().await?,
                _ => Vec::new(),
            };
            utxos.retain(|utxo| utxo.reference.transaction == id);
            Ok(listed(&utxos))
        })
    }

    /// Resolves to JSON.
    pub fn parameters(&self) -> Promise {
        let backend = self.backend();
        promise(async move {
            let protocol = Protocol::from(&backend.parameters().await?);
            Ok(serde_json::to_string(&protocol).unwrap_or_default().into())
        })
    }

    pub fn submit(&self, tx: String) -> Promise {
        let backend = self.backend();
        promise(async move {
            let tx = Transaction::from_hex(&tx).map_err(bad("transaction"))?;
            backend.submit(&tx).await.or_else(SubmitError::unless_duplicate)?;
            Ok(tx.id().to_string().into())
        })
    }
}

impl ProviderCore {
    pub fn of(backend: Rc<dyn Backend>, parent: Option<Rc<dyn Backend>>) -> Self {
        Self { backend, service: None, parent }
    }

    pub fn backend(&self) -> Rc<dyn Backend> {
        self.backend.clone()
    }

    pub fn service(&self) -> Option<Rc<dyn Provider>> {
        self.service.clone()
    }

    pub fn parent(&self) -> Option<Rc<dyn Backend>> {
        self.parent.clone()
    }
}

pub fn listed(utxos: &[Utxo]) -> JsValue {
    to_js(&utxos.iter().map(UTxO::from).collect::<Vec<_>>())
}
