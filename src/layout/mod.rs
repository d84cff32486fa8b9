//! Field tables. A structure is declared once, with [`structure!`], and that one declaration
//! reads it, writes it and explains it.

mod codec;
mod dos_date;
mod field;
mod form;
mod record;
mod stored;

pub(crate) use codec::{
    Array, Bytes, CString, Codec, Counted, I16, I32, Shape, Tag, Text, U8, U16, U16Le, U24, U32,
    U32Le, U64, U64Le,
};
pub(crate) use dos_date::DosDate;
pub(crate) use field::{Field, FieldInfo, Structure, at, from_end};
pub use form::Form;
pub use record::{DecodedField, Record};
pub(crate) use stored::Stored;

/// Declares the fields of an on-disk structure. A field's doc comment is its meaning, as users
/// read it.
///
/// ```text
/// structure! {
///     /// Lists which blocks are free.
///     BitmapBlock {
///         /// Makes the block's longwords sum to zero.
///         CHECKSUM: U32 = at(0).hex(),
///     }
/// }
/// let sum = BitmapBlock::CHECKSUM.get(&bytes);
/// ```
macro_rules! structure {
    ($(
        $(#[doc = $about:literal])+
        $structure:ident {
            $( $(#[doc = $meaning:literal])+ $field:ident: $codec:ty = $place:expr, )+
        }
    )+) => {$(
        $(#[doc = $about])+
        pub(crate) enum $structure {}

        // Some fields are there only to be explained.
        #[allow(dead_code)]
        impl $structure {$(
            $(#[doc = $meaning])+
            pub(crate) const $field: $crate::layout::Field<$codec> =
                $crate::layout::Field::new($place);
        )+}

        impl $crate::layout::Structure for $structure {
            const FIELDS: &'static [$crate::layout::FieldInfo] = &[$(
                Self::$field.info(stringify!($field), concat!($($meaning),+)),
            )+];
        }
    )+};
}
pub(crate) use structure;
