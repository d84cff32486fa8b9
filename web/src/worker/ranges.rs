//! A file on a web server, read a range at a time.

use std::cell::{Cell, RefCell};
use std::io;
use std::ops::Range;

use diskloupe::Source;
use js_sys::Uint8Array;
use wasm_bindgen::JsValue;
use web_sys::{XmlHttpRequest, XmlHttpRequestResponseType};

use crate::remote::{Remote, Version};

const PATIENCE_MS: u32 = 60_000;
/// Reads that have followed each other this far are a copy, which is worth larger requests.
const LONG_RUN: u64 = 2 << 20;
const LARGEST_REQUEST: u64 = 4 << 20;

pub struct RangeSource {
    remote: Remote,
    /// Where the latest run of consecutive reads starts and ends.
    run: Cell<(u64, u64)>,
    /// The last response, and where it starts.
    held: RefCell<(u64, Vec<u8>)>,
}

impl RangeSource {
    pub fn new(remote: Remote) -> Self {
        Self { remote, run: Cell::default(), held: RefCell::default() }
    }

    fn fetch(&self, range: Range<u64>) -> io::Result<Vec<u8>> {
        let Remote { location, version, .. } = &self.remote;
        // A server may close an idle connection at the moment that it is used again.
        let response = self.send(&range).or_else(|_| self.send(&range));
        let response = response.map_err(|_| io::Error::other(location.dropped()))?;
        // Asking for one header that is not exposed would log an error each time.
        let headers = response.get_all_response_headers().unwrap_or_default();
        let header = |name: &str| {
            let mut pairs = headers.lines().filter_map(|line| line.split_once(": "));
            pairs.find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value.into())
        };
        let bytes = Uint8Array::new(&response.response().unwrap_or_default());
        let is_as_asked = u64::from(bytes.length()) == range.end - range.start
            && header("content-range")
                .is_none_or(|it: String| it.starts_with(&format!("bytes {}-", range.start)));
        Err(io::Error::other(match response.status().unwrap_or(0) {
            200 | 206 if version.contradicts(&Version::from_headers(header)) => location.changed(),
            206 if is_as_asked => return Ok(bytes.to_vec()),
            416 => location.changed(),
            200 | 206 => format!(
                "the server {} did not send the part of the file that was asked for. \
                 Download the file yourself, then open it here",
                location.host
            ),
            status => location.refusal(status),
        }))
    }

    fn send(&self, range: &Range<u64>) -> Result<XmlHttpRequest, JsValue> {
        let request = XmlHttpRequest::new()?;
        request.open_with_async("GET", &self.remote.location.url, false)?;
        request.set_response_type(XmlHttpRequestResponseType::Arraybuffer);
        request.set_timeout(PATIENCE_MS);
        request.set_request_header("Range", &format!("bytes={}-{}", range.start, range.end - 1))?;
        request.send()?;
        Ok(request)
    }
}

impl Source for RangeSource {
    fn size(&self) -> u64 {
        self.remote.size
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        if buffer.is_empty() {
            return Ok(());
        }
        let end = offset + buffer.len() as u64;
        let run_start =
            Some(self.run.get()).filter(|run| run.1 == offset).map_or(offset, |run| run.0);
        self.run.set((run_start, end));
        let mut held = self.held.borrow_mut();
        if offset < held.0 || end > held.0 + held.1.len() as u64 {
            let ahead = if offset - run_start >= LONG_RUN { LARGEST_REQUEST } else { 0 };
            *held = (offset, self.fetch(offset..end.max(self.size().min(offset + ahead)))?);
        }
        held.1.read_at(offset - held.0, buffer)
    }
}
