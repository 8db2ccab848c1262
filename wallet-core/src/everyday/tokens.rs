//! Where a token's picture may come from. A stranger's token never chooses whom the wallet contacts.

const IMAGE_TYPES: [&str; 5] = ["png", "jpeg", "gif", "webp", "svg+xml"];
const SHORTEST_CID: usize = 46;

/// A picture that is in the metadata itself, or one on IPFS through the user's gateway. Anything else gives `None`.
pub fn picture_url(image: &str, gateway: Option<&str>) -> Option<String> {
    if let Some(rest) = image.strip_prefix("data:image/") {
        return IMAGE_TYPES.contains(&rest.split([';', ',']).next()?).then(|| image.into());
    }
    // Another gateway's URL names the same content, so only its path is taken.
    let path = image
        .strip_prefix("ipfs://")
        .map(|path| path.trim_start_matches("ipfs/"))
        .or_else(|| Some(image.split_once("/ipfs/")?.1))
        .unwrap_or(image);
    let mut steps = path.split('/');
    let is_cid = steps
        .next()
        .is_some_and(|cid| cid.len() >= SHORTEST_CID && cid.bytes().all(|byte| byte.is_ascii_alphanumeric()));
    let is_plain = |step: &str| {
        !step.starts_with('.') && step.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
    };
    (is_cid && steps.all(is_plain)).then_some(format!("{}/ipfs/{path}", gateway?))
}
