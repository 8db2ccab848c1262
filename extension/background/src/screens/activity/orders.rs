//! An order in Activity: its terms, and what has become of it.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::everyday::{OrderState, Progress, explain_order, order_title};
use wallet_core::review::{Amount, PlacedOrder, Tokens};

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct OrderStatus {
    /// "Swap on Minswap".
    title: String,
    /// Null while the transaction that places it is not on chain.
    state: Option<OrderState>,
    explanation: Option<String>,
    gives: Vec<Amount>,
    /// The least, as far as the order names it.
    asks: Vec<Amount>,
    /// It also sets a minimum of something that it does not name.
    has_unnamed_asks: bool,
    pays_someone_else: bool,
    /// With the deposit.
    came: Vec<Amount>,
    /// `came` may hold another order's proceeds too.
    is_shared: bool,
}

impl OrderStatus {
    pub(super) fn new(order: &PlacedOrder, progress: Option<&Progress>, tokens: &Tokens) -> Self {
        let last = order.steps().last().unwrap_or(order);
        Self {
            title: order_title(order.kind, order.protocol),
            state: progress.map(|progress| progress.state),
            explanation: progress.and_then(explain_order),
            gives: tokens.amounts(&order.gives),
            asks: tokens.amounts(&last.asks),
            has_unnamed_asks: !last.unnamed_asks.is_empty(),
            pays_someone_else: !last.receiver.is_ours,
            came: progress.map(|progress| tokens.amounts(&progress.came)).unwrap_or_default(),
            is_shared: progress.is_some_and(|progress| progress.is_shared),
        }
    }

    pub(super) fn amounts(&mut self) -> impl Iterator<Item = &mut Amount> {
        self.gives.iter_mut().chain(&mut self.asks).chain(&mut self.came)
    }
}
