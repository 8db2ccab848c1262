//! Tokens that are named to pass for ADA, or for another token.

use crate::ledger::{AssetId, Value};
use crate::review::evidence::Context;
use crate::review::finding::Finding;
use crate::review::orders::PlacedOrder;
use crate::review::subject::Subject;
use crate::review::tokens::Original;

/// Among those that arrive, and those that an order of ours asks for.
pub fn token(Subject { context, effect, orders, .. }: &Subject) -> Option<Finding> {
    let ours = orders.iter().filter(|order| order.is_funded_by_us).flat_map(PlacedOrder::steps);
    let coming = ours.map(|order| &order.asks).chain([&effect.net]);
    coming.flat_map(Value::assets).filter(|(_, quantity)| *quantity > 0).find_map(|(token, quantity)| {
        let original = match imitated_by(token, context)? {
            Original::Ada => None,
            Original::Held(other) | Original::Registered(other) => Some(other),
        };
        Some(Finding::LookalikeToken { token: *token, quantity, original })
    })
}

/// Holding a token excuses its name only against an unregistered one, since anyone can send us a fake beforehand.
fn imitated_by(token: &AssetId, Context { tokens, balance, .. }: &Context) -> Option<Original> {
    tokens.original_of(token).filter(|original| match original {
        Original::Held(other) => tokens.is_registered(other) || balance.quantity_of(token) == 0,
        Original::Ada | Original::Registered(_) => true,
    })
}
