//! Canvases, the browser's PNG encoder, and addresses for bytes.

use diskloupe::Picture;
use js_sys::{Array, Promise, Uint8Array};
use wasm_bindgen::{Clamped, JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, CanvasRenderingContext2d, HtmlCanvasElement, ImageData, Url};

pub fn blob(bytes: &[u8], media_type: &str) -> Result<Blob, JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    Blob::new_with_u8_array_sequence_and_options(&Array::of1(&Uint8Array::from(bytes)), &options)
}

/// A `blob:` address, which is revoked when this is dropped.
pub struct Address(String);

impl Address {
    pub fn new(bytes: &[u8], media_type: &str) -> Result<Self, JsValue> {
        Url::create_object_url_with_blob(&blob(bytes, media_type)?).map(Self)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl Drop for Address {
    fn drop(&mut self) {
        let _ = Url::revoke_object_url(&self.0);
    }
}

pub fn new_canvas() -> Result<HtmlCanvasElement, JsValue> {
    Ok(gloo_utils::document().create_element("canvas")?.unchecked_into())
}

/// Clears a canvas and gives it a size.
pub fn prepare(
    canvas: &HtmlCanvasElement,
    width: u32,
    height: u32,
) -> Result<CanvasRenderingContext2d, JsValue> {
    canvas.set_width(width);
    canvas.set_height(height);
    Ok(canvas.get_context("2d")?.ok_or(JsValue::NULL)?.unchecked_into())
}

/// Gives the canvas one pixel for each of the picture's.
pub fn paint(canvas: &HtmlCanvasElement, picture: &Picture) -> Result<(), JsValue> {
    let (width, height) = (picture.width.into(), picture.height.into());
    let pixels = ImageData::new_with_u8_clamped_array(Clamped(&picture.rgba), width)?;
    prepare(canvas, width, height)?.put_image_data(&pixels, 0.0, 0.0)
}

/// Nothing if the canvas is empty, or too large for this browser.
pub async fn png(canvas: &HtmlCanvasElement) -> Result<Option<Blob>, JsValue> {
    let encoded = Promise::new(&mut |resolve, reject| {
        if let Err(exception) = canvas.to_blob(&resolve) {
            let _ = reject.call1(&JsValue::NULL, &exception);
        }
    });
    Ok(JsFuture::from(encoded).await?.dyn_into().ok())
}
