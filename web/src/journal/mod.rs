//! The edits of one image, in a form that outlasts the worker and the page.
//!
//! In storage a journal is a bundle: its note is blob 0, and each edit is one further blob.

mod note;

use std::cell::RefCell;
use std::rc::Rc;

use js_sys::{Array, Math, Uint8Array};
use wasm_bindgen_futures::JsFuture;
use web_sys::Blob;

use crate::browser::storage;
use crate::failure::Result;
pub use note::{Home, Note};

#[derive(Clone, Default, PartialEq)]
pub struct Journal {
    /// Each opening of an image has its own, so that no tab and no visit overwrites another's.
    pub id: String,
    pub note: Note,
    /// One for each edit, from the first. Those of a stored journal are only read to restore it.
    pub parts: Vec<Blob>,
    /// The parts that are in storage.
    stored: Rc<RefCell<Vec<Blob>>>,
}

impl Journal {
    pub fn new(note: Note) -> Self {
        Self { id: ((Math::random() * 2f64.powi(52)) as u64).to_string(), note, ..Self::default() }
    }

    /// Those in storage, from the newest. One whose note cannot be read has an empty note.
    pub async fn all() -> Result<Vec<Self>> {
        let mut all = Vec::new();
        for id in storage::names().await?.into_iter().rev() {
            let Some(blob) = storage::open(&id).await?.get(0).await? else { continue };
            let bytes = Uint8Array::new(&JsFuture::from(blob.array_buffer()).await?).to_vec();
            all.push(Self {
                id,
                note: Note::from_bytes(&bytes).unwrap_or_default(),
                ..Self::default()
            });
        }
        Ok(all)
    }

    pub async fn load(&mut self) -> Result {
        if self.parts.is_empty() && self.note.edits > 0 {
            let bundle = storage::open(&self.id).await?;
            while let Some(part) = bundle.get(self.parts.len() + 1).await? {
                self.parts.push(part);
            }
        }
        Ok(())
    }

    /// Writes only what has changed. Wherever it is interrupted, storage holds the first edits of
    /// a history that the disk has had.
    pub async fn store(&self) -> Result {
        let bundle = storage::open(&self.id).await?;
        // The user, another tab or the browser may have cleared it.
        if bundle.get(0).await?.is_none() {
            self.stored.take();
        }
        while !self.parts.starts_with(&self.stored.borrow()) {
            bundle.remove(self.count_stored()).await?;
            self.stored.borrow_mut().pop();
        }
        let note = Array::of1(&Uint8Array::from(&self.note.to_bytes()[..]));
        bundle.put(0, &Blob::new_with_u8_array_sequence(&note)?).await?;
        while let Some(part) = self.parts.get(self.count_stored()) {
            bundle.put(self.count_stored() + 1, part).await?;
            self.stored.borrow_mut().push(part.clone());
        }
        Ok(())
    }

    pub async fn remove(&self) -> Result {
        self.stored.take();
        storage::remove(&self.id).await
    }

    pub fn count_stored(&self) -> usize {
        self.stored.borrow().len()
    }
}
