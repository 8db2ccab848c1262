use pallas_primitives::{MaybeIndefArray, PlutusData};

/// A constructor's fields, or a list's items.
pub fn parts(data: &mut PlutusData) -> &mut [PlutusData] {
    let items = match data {
        PlutusData::Constr(constructor) => &mut constructor.fields,
        PlutusData::Array(items) => items,
        _ => return &mut [],
    };
    let (MaybeIndefArray::Def(items) | MaybeIndefArray::Indef(items)) = items;
    items
}
