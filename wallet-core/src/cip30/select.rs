//! Which outputs a dApp is offered for an amount, and for collateral.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::ledger::{AssetId, Utxo, Value};

/// A small set that covers `amount`, in the order of `utxos`. None of its members could be left out.
pub fn covering<'a>(utxos: &'a [Utxo], amount: &Value) -> Option<Vec<&'a Utxo>> {
    let mut holders: BTreeMap<Option<&AssetId>, Vec<(i128, &Utxo)>> = BTreeMap::new();
    for utxo in utxos {
        let value = utxo.output.value();
        let wanted = value.assets().filter(|(asset, _)| amount.quantity_of(asset) > 0);
        for (asset, quantity) in wanted.map(|(asset, quantity)| (Some(asset), quantity)).chain([(None, value.lovelace)])
        {
            holders.entry(asset).or_default().push((quantity, utxo));
        }
    }

    let (mut chosen, mut total) = (BTreeMap::new(), Value::default());
    // Tokens come first, since their outputs bring ADA along.
    for (asset, needed) in amount.assets().map(|(asset, needed)| (Some(asset), needed)).chain([(None, amount.lovelace)])
    {
        let mut candidates = holders.remove(&asset).unwrap_or_default();
        candidates.retain(|(_, utxo)| !chosen.contains_key(&utxo.reference));
        candidates.sort_by_key(|(quantity, _)| *quantity);
        loop {
            let short = needed - asset.map_or(total.lovelace, |asset| total.quantity_of(asset));
            if short <= 0 {
                break;
            }
            let enough = candidates.split_at(candidates.partition_point(|(quantity, _)| *quantity < short)).1;
            let tidiest =
                enough.iter().min_by_key(|(_, utxo)| (!utxo.output.is_plain(), !utxo.output.value().is_ada_only()));
            let (_, utxo) = tidiest.copied().or_else(|| candidates.pop())?;
            total += utxo.output.value();
            chosen.insert(utxo.reference, utxo);
        }
    }

    chosen.retain(|_, utxo| {
        let value = utxo.output.value();
        let is_needed = total.lovelace - value.lovelace < amount.lovelace
            || value.assets().any(|(asset, quantity)| total.quantity_of(asset) - quantity < amount.quantity_of(asset));
        if !is_needed {
            total -= value;
        }
        is_needed
    });
    Some(chosen.into_values().collect())
}

/// Of the sets of at most three ADA-only outputs that hold `lovelace`, the one with the least in it,
/// and of equal ones the shortest.
pub fn collateral_among(utxos: &[Utxo], lovelace: u64) -> Option<Vec<&Utxo>> {
    let needed = i128::from(lovelace.max(1));
    let mut coins: Vec<(i128, &Utxo)> = utxos
        .iter()
        .filter(|utxo| utxo.output.value().is_ada_only())
        .map(|utxo| (utxo.output.value().lovelace, utxo))
        .collect();
    coins.sort_by_key(|(lovelace, utxo)| (*lovelace, Reverse(utxo.output.is_plain())));
    let (small, large) = coins.split_at(coins.partition_point(|(lovelace, _)| *lovelace < needed));

    let mut best = Best { needed, set: large.first().map(|(lovelace, utxo)| (*lovelace, vec![*utxo])) };
    let small = at_most_three_alike(small);
    best.try_pairs(&small, None);
    // The search is quadratic, so among very many different sums only a spread of first members is tried.
    for (position, first) in small
        .iter()
        .enumerate()
        .step_by(small.len().div_ceil(MAX_FIRST_MEMBERS).max(1))
        .chain(small.iter().enumerate().nth_back(2))
    {
        best.try_pairs(small.split_at(position + 1).1, Some(*first));
    }
    best.set.map(|(_, set)| set)
}

const MAX_FIRST_MEMBERS: usize = 1000;

fn at_most_three_alike<'a>(sorted: &[(i128, &'a Utxo)]) -> Vec<(i128, &'a Utxo)> {
    sorted.chunk_by(|(a, _), (b, _)| a == b).flat_map(|alike| alike.iter().take(3)).copied().collect()
}

struct Best<'a> {
    needed: i128,
    set: Option<(i128, Vec<&'a Utxo>)>,
}

impl<'a> Best<'a> {
    /// Closes in on the least sufficient pair from both ends of a sorted list.
    fn try_pairs(&mut self, mut sorted: &[(i128, &'a Utxo)], first: Option<(i128, &'a Utxo)>) {
        while let [low, .., high] = sorted {
            let sum = first.map_or(0, |(lovelace, _)| lovelace) + low.0 + high.0;
            if sum < self.needed {
                sorted = sorted.split_at(1).1;
                continue;
            }
            match self.set {
                Some((least, _)) if least == self.needed => return,
                Some((least, _)) if least <= sum => {}
                _ => self.set = Some((sum, first.iter().chain([low, high]).map(|(_, utxo)| *utxo).collect())),
            }
            sorted = sorted.split_at(sorted.len() - 1).0;
        }
    }
}
