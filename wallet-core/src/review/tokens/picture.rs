//! Where a token's picture comes from. A stranger's token never chooses whom the wallet contacts.

const IMAGE_TYPES: [&str; 5] = ["png", "jpeg", "gif", "webp", "svg+xml"];
const SHORTEST_CID: usize = 46;
/// What RFC 3986 allows in a segment of a path, beside letters, digits and escapes.
const PATH_MARKS: &[u8] = b"-._~!$&'()*+,;=:@";

/// A picture that is in the metadata itself, or one on IPFS through the user's gateway. Anything else gives `None`.
pub fn picture_url(image: &str, gateway: Option<&str>) -> Option<String> {
    if let Some(rest) = after(image, "data:image/") {
        let kind = rest.split([';', ',']).next()?;
        return IMAGE_TYPES.iter().any(|each| each.eq_ignore_ascii_case(kind)).then(|| format!("data:image/{rest}"));
    }
    let path = ipfs_path(image.split(['?', '#']).next()?).replace(' ', "%20");
    let mut segments = path.split('/');
    let stays_under_cid = segments.next().is_some_and(is_cid) && segments.all(is_plain);
    stays_under_cid.then_some(format!("{}/ipfs/{path}", gateway?))
}

/// Another gateway's URL names the same content, by its path or by its host's first label.
fn ipfs_path(uri: &str) -> String {
    if let Some(path) = after(uri, "ipfs://") {
        return path.trim_start_matches("ipfs/").into();
    }
    let by_host = || {
        let (cid, rest) = uri.split_once("://")?.1.split_once('.').filter(|(label, _)| is_cid(label))?;
        let path = after(rest, "ipfs.")?.split_once('/').map(|(_, path)| path).filter(|path| !path.is_empty());
        Some(path.map_or_else(|| cid.into(), |path| format!("{cid}/{path}")))
    };
    by_host().unwrap_or_else(|| uri.split_once("/ipfs/").map_or(uri, |(_, path)| path).into())
}

fn after<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    text.split_at_checked(prefix.len()).filter(|(start, _)| start.eq_ignore_ascii_case(prefix)).map(|(_, rest)| rest)
}

fn is_cid(text: &str) -> bool {
    text.len() >= SHORTEST_CID && text.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

/// One that no browser or gateway can read as a step upward, however often it is unescaped.
fn is_plain(segment: &str) -> bool {
    let is_harmless_escape = |rest: &str| {
        let digits = rest.get(..2).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
        let byte = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
        byte.is_some_and(|byte| !byte.is_ascii_control() && !b"./\\%".contains(&byte))
    };
    !segment.starts_with('.')
        && segment.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'%' || PATH_MARKS.contains(&byte))
        && segment.split('%').skip(1).all(is_harmless_escape)
}
