//! The browser's own services, in the shape that the page wants them.

pub mod address;
pub mod clock;
pub mod download;
pub mod fetch;
pub mod files;
pub mod media;
pub mod storage;

/// Sends the message of a panic to the console. Without this, wasm only says "unreachable".
pub fn log_panics() {
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&panic.to_string().into())));
}
