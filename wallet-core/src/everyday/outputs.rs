//! The separate pieces in which an account's funds lie.

use std::cmp::Reverse;

use serde::Serialize;

use crate::account::Holdings;
use crate::ledger::{Utxo, format_ada};
use crate::review::{Amount, Tokens};

const PAGE_ROWS: usize = 25;
const TOKENS_IN_A_ROW: usize = 3;

#[derive(Default, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct OutputsPage {
    rows: Vec<OutputView>,
    total: usize,
    /// Counted from 0. It is the last one, where one past the end was asked for.
    page: usize,
    pages: usize,
}

#[derive(Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct OutputView {
    /// `hash#index`.
    id: String,
    address: String,
    ada: String,
    /// The first few.
    tokens: Vec<Amount>,
    more_tokens: usize,
    /// Its transaction is not in a block yet.
    is_pending: bool,
    /// It carries a datum or a script, which spending it destroys.
    has_attachment: bool,
}

impl OutputsPage {
    /// The most ADA first.
    pub fn of(holdings: &Holdings, page: usize, tokens: &Tokens) -> Self {
        let mut utxos: Vec<_> = holdings.utxos().iter().collect();
        utxos.sort_by_key(|utxo| Reverse(utxo.output.value().lovelace));
        let pages = utxos.len().div_ceil(PAGE_ROWS);
        let page = page.min(pages.saturating_sub(1));
        let view = |Utxo { reference, output }: &Utxo| {
            let shown = output.value().assets().take(TOKENS_IN_A_ROW);
            OutputView {
                id: reference.to_string(),
                address: output.address().to_string(),
                ada: format_ada(output.value().lovelace),
                tokens: shown.map(|(asset, quantity)| tokens.amount(asset, quantity)).collect(),
                more_tokens: output.value().assets().skip(TOKENS_IN_A_ROW).count(),
                is_pending: holdings.pending.contains(&reference.transaction),
                has_attachment: !output.is_plain(),
            }
        };
        let rows = utxos.iter().copied().skip(page * PAGE_ROWS).take(PAGE_ROWS).map(view).collect();
        Self { rows, total: utxos.len(), page, pages }
    }
}
