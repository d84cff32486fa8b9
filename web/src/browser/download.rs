//! Hands a `Blob` to the browser's downloads.

use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, HtmlAnchorElement, Url};

/// The browser has taken hold of the blob long before this, and needs its address no more.
const ADDRESS_LIFETIME_MS: u32 = 60_000;

pub fn download(blob: &Blob, name: &str) -> Result<(), JsValue> {
    let address = Url::create_object_url_with_blob(blob)?;
    let anchor: HtmlAnchorElement = gloo_utils::document().create_element("a")?.unchecked_into();
    anchor.set_href(&address);
    anchor.set_download(name);
    anchor.click();
    gloo_timers::callback::Timeout::new(ADDRESS_LIFETIME_MS, move || {
        drop(Url::revoke_object_url(&address))
    })
    .forget();
    Ok(())
}
