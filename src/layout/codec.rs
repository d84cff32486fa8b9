//! The types that a field can have. Numbers are big-endian unless their name says otherwise.

use super::Form;
use std::marker::PhantomData;

/// Converts between a field's bytes and its value. A structure that is cut short reads as
/// zeros and ignores writes, so no field access can fail.
pub(crate) trait Codec: 'static {
    type Value;
    /// The length in bytes, where the type decides it.
    const SIZE: usize = 0;
    /// How people type a value.
    const FORM: Form = Form::Hex;
    /// The type of its items, if the inspector should show them one by one.
    const ITEM: Option<&'static Shape> = None;

    fn read(bytes: &[u8]) -> Self::Value;
    fn write(bytes: &mut [u8], value: Self::Value);
    /// The value as people read it.
    fn show(bytes: &[u8]) -> String;
    /// The value as a number, for fields that hold flags or one of a set of codes.
    fn number(_bytes: &[u8]) -> Option<i64> {
        None
    }
}

/// A codec with its type erased.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub(super) size: usize,
    pub(super) form: Form,
    pub(super) item: Option<&'static Shape>,
    pub(super) show: fn(&[u8]) -> String,
    pub(super) number: fn(&[u8]) -> Option<i64>,
}

impl Shape {
    pub(crate) const fn of<C: Codec>() -> Self {
        Self { size: C::SIZE, form: C::FORM, item: C::ITEM, show: C::show, number: C::number }
    }
}

macro_rules! integers {
    ($($name:ident: $type:ty, $from:ident, $to:ident, $form:ident;)+) => {$(
        pub(crate) enum $name {}

        impl Codec for $name {
            type Value = $type;
            const SIZE: usize = size_of::<$type>();
            const FORM: Form = Form::$form;

            #[inline]
            fn read(bytes: &[u8]) -> $type {
                bytes.first_chunk().map_or(0, |&bytes| <$type>::$from(bytes))
            }

            #[inline]
            fn write(bytes: &mut [u8], value: $type) {
                if let Some(bytes) = bytes.first_chunk_mut() {
                    *bytes = value.$to();
                }
            }

            fn show(bytes: &[u8]) -> String {
                Self::read(bytes).to_string()
            }

            fn number(bytes: &[u8]) -> Option<i64> {
                i64::try_from(i128::from(Self::read(bytes))).ok()
            }
        }
    )+};
}

integers! {
    U8: u8, from_be_bytes, to_be_bytes, Number;
    U16: u16, from_be_bytes, to_be_bytes, Number;
    U32: u32, from_be_bytes, to_be_bytes, Number;
    U64: u64, from_be_bytes, to_be_bytes, Number;
    I16: i16, from_be_bytes, to_be_bytes, Number;
    I32: i32, from_be_bytes, to_be_bytes, Number;
    U16Le: u16, from_le_bytes, to_le_bytes, LittleEndian;
    U32Le: u32, from_le_bytes, to_le_bytes, LittleEndian;
    U64Le: u64, from_le_bytes, to_le_bytes, LittleEndian;
}

/// Three bytes.
pub(crate) enum U24 {}

impl Codec for U24 {
    type Value = u32;
    const SIZE: usize = 3;
    const FORM: Form = Form::Number;

    fn read(bytes: &[u8]) -> u32 {
        bytes.first_chunk().map_or(0, |&[a, b, c]| u32::from_be_bytes([0, a, b, c]))
    }

    fn write(bytes: &mut [u8], value: u32) {
        fill(bytes, value.to_be_bytes().into_iter().skip(1), 0);
    }

    fn show(bytes: &[u8]) -> String {
        Self::read(bytes).to_string()
    }

    fn number(bytes: &[u8]) -> Option<i64> {
        Some(Self::read(bytes).into())
    }
}

fn fill(bytes: &mut [u8], value: impl IntoIterator<Item = u8>, padding: u8) {
    let padded = value.into_iter().chain(std::iter::repeat(padding));
    for (byte, value) in bytes.iter_mut().zip(padded) {
        *byte = value;
    }
}

fn quoted(bytes: &[u8]) -> String {
    let text: String = bytes.iter().copied().map(char::from).collect();
    format!("\"{}\"", crate::model::printable(&text))
}

/// Lists the first few items, and says how many more there are.
fn abridged(items: impl ExactSizeIterator<Item = String>, most: usize, gap: &str) -> String {
    let more = items.len().saturating_sub(most);
    let shown = items.take(most).collect::<Vec<_>>().join(gap);
    if more == 0 { shown } else { format!("{shown} and {more} more") }
}

/// Bytes with no further structure.
pub(crate) enum Bytes {}

impl Codec for Bytes {
    type Value = Vec<u8>;

    fn read(bytes: &[u8]) -> Vec<u8> {
        bytes.to_vec()
    }

    fn write(bytes: &mut [u8], value: Vec<u8>) {
        fill(bytes, value, 0);
    }

    fn show(bytes: &[u8]) -> String {
        if bytes.iter().all(|&byte| byte == 0) {
            return "zeros".into();
        }
        abridged(bytes.iter().map(|byte| format!("{byte:02X}")), 16, " ")
    }
}

/// Four characters that name a type, such as `RDSK` or `DOS\3`.
pub(crate) enum Tag {}

impl Codec for Tag {
    type Value = [u8; 4];
    const SIZE: usize = 4;

    fn read(bytes: &[u8]) -> [u8; 4] {
        bytes.first_chunk().copied().unwrap_or_default()
    }

    fn write(bytes: &mut [u8], value: [u8; 4]) {
        fill(bytes, value, 0);
    }

    fn show(bytes: &[u8]) -> String {
        let show = |&byte: &u8| match byte {
            b' '..=b'~' => char::from(byte).to_string(),
            _ => format!("\\{byte}"),
        };
        bytes.iter().map(show).collect()
    }
}

/// Text after a byte that gives its length. A length that overshoots the field is cut to fit.
pub(crate) enum Counted {}

impl Codec for Counted {
    type Value = Vec<u8>;
    const FORM: Form = Form::CountedText;

    fn read(bytes: &[u8]) -> Vec<u8> {
        let Some((&length, text)) = bytes.split_first() else { return Vec::new() };
        text.get(..length.into()).unwrap_or(text).to_vec()
    }

    fn write(bytes: &mut [u8], value: Vec<u8>) {
        if let Some((length, text)) = bytes.split_first_mut() {
            *length = u8::try_from(value.len().min(text.len())).unwrap_or(u8::MAX);
            fill(text, value, 0);
        }
    }

    fn show(bytes: &[u8]) -> String {
        quoted(&Self::read(bytes))
    }
}

/// Text that ends at its first zero byte.
pub(crate) enum CString {}

impl Codec for CString {
    type Value = Vec<u8>;

    fn read(bytes: &[u8]) -> Vec<u8> {
        bytes.iter().copied().take_while(|&byte| byte != 0).collect()
    }

    fn write(bytes: &mut [u8], value: Vec<u8>) {
        fill(bytes, value, 0);
    }

    fn show(bytes: &[u8]) -> String {
        quoted(&Self::read(bytes))
    }
}

/// Text padded with spaces.
pub(crate) enum Text {}

impl Codec for Text {
    type Value = Vec<u8>;

    fn read(bytes: &[u8]) -> Vec<u8> {
        let padding = bytes.iter().rev().take_while(|byte| matches!(byte, 0 | b' ')).count();
        bytes.split_at(bytes.len() - padding).0.to_vec()
    }

    fn write(bytes: &mut [u8], value: Vec<u8>) {
        fill(bytes, value, b' ');
    }

    fn show(bytes: &[u8]) -> String {
        quoted(&Self::read(bytes))
    }
}

/// As many values of a fixed size as fit the field.
pub(crate) struct Array<C>(PhantomData<C>);

impl<C: Codec> Codec for Array<C> {
    type Value = Vec<C::Value>;
    const ITEM: Option<&'static Shape> = Some(&Shape::of::<C>());

    fn read(bytes: &[u8]) -> Self::Value {
        bytes.chunks_exact(C::SIZE).map(C::read).collect()
    }

    fn write(bytes: &mut [u8], values: Self::Value) {
        bytes.fill(0);
        for (slot, value) in bytes.chunks_exact_mut(C::SIZE).zip(values) {
            C::write(slot, value);
        }
    }

    fn show(bytes: &[u8]) -> String {
        let used: Vec<_> =
            bytes.chunks_exact(C::SIZE).filter(|item| item.iter().any(|&byte| byte != 0)).collect();
        if used.is_empty() {
            return "empty".into();
        }
        abridged(used.into_iter().map(C::show), 8, ", ")
    }
}
