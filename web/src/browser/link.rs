//! The fragment of the address, which says what is on show: `#sample=amiga&volume=1&path=S`.

use js_sys::{decode_uri_component, encode_uri_component};
use wasm_bindgen::JsValue;

use crate::place::Place;

#[derive(Clone, Default, PartialEq)]
pub struct Link {
    pub sample: Option<String>,
    pub place: Option<Place>,
}

/// Whether Back should return to the view before this one.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Trail {
    Leave,
    #[default]
    Overwrite,
}

impl Link {
    pub fn current() -> Self {
        let fragment = fragment();
        let value = |wanted: &str| {
            let mut pairs =
                fragment.trim_start_matches('#').split('&').filter_map(|pair| pair.split_once('='));
            let (_, value) = pairs.find(|(key, _)| *key == wanted)?;
            Some(decode_uri_component(value).map_or_else(|_| value.into(), String::from))
        };
        let place = match (value("volume").and_then(|volume| volume.parse().ok()), value("path")) {
            (None, None) => None,
            (volume, path) => {
                Some(Place { volume: volume.unwrap_or(1), path: path.unwrap_or_default() })
            }
        };
        Self { sample: value("sample"), place }
    }

    /// Puts this link in the address bar.
    pub fn show(&self, trail: Trail) {
        if *self == Self::current() {
            return;
        }
        let address = self.to_fragment();
        // Safari refuses to change the address many times a second. The next change catches up.
        let _ = gloo_utils::window().history().and_then(|history| match trail {
            Trail::Leave => history.push_state_with_url(&JsValue::NULL, "", Some(&address)),
            Trail::Overwrite => history.replace_state_with_url(&JsValue::NULL, "", Some(&address)),
        });
    }

    fn to_fragment(&self) -> String {
        let encoded = |text: &str| String::from(encode_uri_component(text)).replace("%2F", "/");
        let place = self.place.as_ref();
        let pairs = [
            self.sample.as_ref().map(|sample| format!("sample={}", encoded(sample))),
            place.map(|place| format!("volume={}", place.volume)),
            place
                .filter(|place| !place.is_root())
                .map(|place| format!("path={}", encoded(&place.path))),
        ];
        format!("#{}", pairs.into_iter().flatten().collect::<Vec<_>>().join("&"))
    }
}

fn fragment() -> String {
    gloo_utils::window().location().hash().unwrap_or_default()
}
