//! A backend's replies. The input is one or more bodies, parted by zero bytes, and every question gets them.

use std::collections::BTreeSet;
use std::rc::Rc;

use futures_executor::block_on;
use wallet_core::chain::{AddressParts, Backend, ChangesQuery, Endpoint, Hydra, Position, Service, Sighting, Tip};
use wallet_core::ledger::{AssetId, Hash, OutputRef, Transaction};

use crate::host::{KEYRING, Server, SkippingClock};

const URL: &str = "http://127.0.0.1";
/// No inputs, no outputs and no fee.
const TRANSACTION: &str = "84a3008001800200a0f5f6";

pub fn check(input: &[u8]) {
    let bodies: Vec<Vec<u8>> = input.split(|byte| *byte == 0).map(<[u8]>::to_vec).collect();
    let server = |status| Rc::new(Server::new(status, bodies.clone()));
    block_on(async {
        for service in [Service::Koios, Service::Blockfrost] {
            ask_service(&Endpoint::new(service, URL, None).unwrap(), &server).await;
        }
        ask_head(&server).await;
    });
}

async fn ask_service(endpoint: &Endpoint, server: &dyn Fn(u16) -> Rc<Server>) {
    let connect = |status| endpoint.connect_lanes(server(status), Rc::new(SkippingClock::default())).fast;
    let provider = || connect(200);
    let (id, hash) = (Hash::new([0; 32]), Hash::new([0; 28]));
    let (reference, asset) = (OutputRef { transaction: id, index: 0 }, AssetId::new(hash, b"").unwrap());
    let address = KEYRING.with(|keyring| keyring.main_address());
    let parts = AddressParts { network_id: 0, stake: None };
    ask_any_backend(&|status| connect(status)).await;

    let _ = provider().genesis().await;
    let _ = provider().tip().await;
    let _ = provider().scan(&[hash], &parts, &BTreeSet::new()).await;
    let _ = provider().block_at(1).await;
    let _ = provider().script(hash).await;
    let _ = provider().flow(id).await;
    let _ = provider().ever_paid(&[hash], &parts).await;
    let _ = provider().contents(&[id], &[hash]).await;
    let _ = provider().stake_utxos(&address).await;
    let _ = provider().addresses_under(std::slice::from_ref(&address)).await;
    let _ = provider().stake_accounts(&[address]).await;
    let tip = Tip { hash: "00".into(), slot: 300, height: 300, epoch: None, seconds: None };
    let known = [Sighting { height: 299, position: 0, id, time_ms: 0, block: Some("01".into()) }];
    for since in [Position::near(tip.clone()), Position::exactly_at(tip)] {
        let _ =
            provider().changes(&ChangesQuery { keys: &[hash], since: &since, known: &known, needs_tip: true }).await;
    }
    let _ = provider().transactions(&[id]).await;
    let _ = provider().confirmed(&[id]).await;
    let _ = provider().spent(&[reference]).await;
    let _ = provider().script_kinds(&[hash]).await;
    let _ = provider().transaction_outputs(id).await;

    let _ = provider().history(&[hash], &parts, 10).await;
    let _ = provider().holders(&asset).await;
    let _ = provider().tokens(&[asset]).await;
    let _ = provider().pools().await;
    let _ = provider().dreps().await;
    let _ = provider().drep("drep1").await;
    let _ = provider().votes("drep1").await;
    let _ = provider().pools_by_id(&["pool1".into()]).await;
    let _ = provider().pool_epochs("pool1", 14).await;
    let _ = provider().proposals().await;
}

async fn ask_head(server: &dyn Fn(u16) -> Rc<Server>) {
    let head = |status| Rc::new(Hydra::new(URL, 1000, server(status), Rc::new(SkippingClock::default())).unwrap());
    ask_any_backend(&|status| head(status)).await;
    let _ = head(200).state().await;
    let _ = head(200).pending_deposits().await;
    for status in [200, 400] {
        let _ = head(status).draft_commit(&[]).await;
        let _ = head(status).decommit(&Transaction::from_hex(TRANSACTION).unwrap()).await;
    }
}

async fn ask_any_backend(connect: &dyn Fn(u16) -> Rc<dyn Backend>) {
    let _ = connect(200).address_utxos(&KEYRING.with(|keyring| keyring.main_address())).await;
    let _ = connect(200).resolve(&[OutputRef { transaction: Hash::new([0; 32]), index: 0 }]).await;
    let _ = connect(200).parameters().await;
    for status in [200, 400] {
        let _ = connect(status).submit(&Transaction::from_hex(TRANSACTION).unwrap()).await;
    }
}
