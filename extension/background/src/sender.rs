//! Who sent a message. The browser says so; the message never does.

use serde::Deserialize;
use tsify::Tsify;
use wallet_core::approval::Site;
use wallet_core::chain::is_loopback;

#[derive(Debug, Default, Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Sender {
    /// The extension's own address, if the message came from one of its scripts.
    #[tsify(optional)]
    own_url: Option<String>,
    #[tsify(optional)]
    origin: Option<String>,
    #[tsify(optional)]
    url: Option<String>,
    is_frame: bool,
    #[serde(default)]
    pub frame: u64,
    #[tsify(optional)]
    tab: Option<i32>,
    #[tsify(optional)]
    top_origin: Option<String>,
}

impl Sender {
    /// Content scripts share the extension's id, so the document's own address decides.
    pub fn is_own_screen(&self) -> bool {
        let (Some(own), Some(url)) = (&self.own_url, &self.url) else { return false };
        url.starts_with(own) && self.origin.as_ref().is_none_or(|origin| origin == own.trim_end_matches('/'))
    }

    /// `None` unless it may be served. An opaque origin is "null", and so is refused along with plain http.
    pub fn site(&self) -> Option<Site> {
        let origin = self.origin.clone().filter(|origin| origin.starts_with("https://") || is_loopback(origin))?;
        let top_origin = self.top_origin.clone().filter(|_| self.is_frame);
        self.own_url.as_ref().and(Some(Site { origin, is_frame: self.is_frame, top_origin, tab: self.tab? }))
    }
}
