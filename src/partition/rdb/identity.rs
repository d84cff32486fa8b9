//! The drive's vendor, product and revision.

use super::blocks::RigidDisk;
use super::drive::Drive;
use crate::layout::{Field, Text};
use crate::model::{Charset, Error, Input, Operation, Result, Values, latin1};

pub(super) const KEY: &str = "identity";
const IDENTITY: [(&str, &str, Field<Text>); 3] = [
    ("vendor", "Vendor", RigidDisk::DISK_VENDOR),
    ("product", "Product", RigidDisk::DISK_PRODUCT),
    ("revision", "Revision", RigidDisk::DISK_REVISION),
];
const IDENTITY_IS_VALID: u32 = 0x10;

pub(super) fn operation(drive: &Drive) -> Operation {
    let inputs = IDENTITY.map(|(key, label, field)| {
        Input::text(
            key,
            label,
            latin1(&drive.rigid.get(field)),
            &format!("Up to {} characters.", field.range(512).len()),
        )
    });
    Operation::new(
        KEY,
        "Drive identity",
        "The name that partitioning tools show for the drive.",
        inputs.into(),
    )
}

pub(super) fn set(drive: &mut Drive, values: &Values) -> Result<()> {
    for (key, _, field) in IDENTITY {
        let (text, most) = (values.text(key), field.range(512).len());
        let bytes = Charset::Latin1.encode(text).ok().filter(|bytes| bytes.len() <= most);
        drive.rigid.set(
            field,
            bytes.ok_or_else(|| {
                Error::Invalid(format!(
                    "the {key} \"{text}\" must be up to {most} Latin-1 characters"
                ))
            })?,
        );
    }
    drive.rigid.set(RigidDisk::FLAGS, drive.rigid.get(RigidDisk::FLAGS) | IDENTITY_IS_VALID);
    drive.store(drive.rigid.clone())
}
