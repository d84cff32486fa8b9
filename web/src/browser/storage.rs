//! Bytes that the browser keeps between visits, by key.

use js_sys::{Array, Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use crate::failure::{Failure, Result};

/// The service worker clears only the caches that start with "diskloupe " and its own address.
const CACHE: &str = "diskloupe-journals";

#[wasm_bindgen]
extern "C" {
    type Cache;
    type Response;

    #[wasm_bindgen(catch, js_namespace = caches)]
    fn open(name: &str) -> std::result::Result<Promise, JsValue>;
    #[wasm_bindgen(catch, js_namespace = caches, js_name = delete)]
    fn delete_cache(name: &str) -> std::result::Result<Promise, JsValue>;
    #[wasm_bindgen(method)]
    fn put(this: &Cache, address: &str, response: &Response) -> Promise;
    #[wasm_bindgen(method, js_name = "match")]
    fn find(this: &Cache, address: &str) -> Promise;
    #[wasm_bindgen(method)]
    fn delete(this: &Cache, address: &str) -> Promise;
    #[wasm_bindgen(method)]
    fn keys(this: &Cache) -> Promise;
    #[wasm_bindgen(constructor)]
    fn new(body: &Uint8Array) -> Response;
    #[wasm_bindgen(method, js_name = arrayBuffer)]
    fn array_buffer(this: &Response) -> Promise;
}

async fn cache() -> Result<Cache> {
    let unavailable = |_| Failure::new("the browser's storage is unavailable");
    Ok(JsFuture::from(open(CACHE).map_err(unavailable)?)
        .await
        .map_err(unavailable)?
        .unchecked_into())
}

/// A cache knows its entries by address. This one is never requested.
fn address(key: &str) -> String {
    format!("/journal?{}", js_sys::encode_uri_component(key))
}

pub async fn get(key: &str) -> Result<Option<Vec<u8>>> {
    let found = JsFuture::from(cache().await?.find(&address(key))).await?;
    if found.is_undefined() {
        return Ok(None);
    }
    let buffer = JsFuture::from(found.unchecked_into::<Response>().array_buffer()).await?;
    Ok(Some(Uint8Array::new(&buffer).to_vec()))
}

pub async fn put(key: &str, bytes: &[u8]) -> Result {
    let stored = cache().await?.put(&address(key), &Response::new(&bytes.into()));
    JsFuture::from(stored)
        .await
        .map(drop)
        .map_err(|_| Failure::new("the browser's storage is full"))
}

pub async fn remove(key: &str) -> Result {
    Ok(JsFuture::from(cache().await?.delete(&address(key))).await.map(drop)?)
}

pub async fn count() -> Result<usize> {
    Ok(Array::from(&JsFuture::from(cache().await?.keys()).await?).length() as usize)
}

pub async fn clear() -> Result {
    Ok(JsFuture::from(delete_cache(CACHE)?).await.map(drop)?)
}
