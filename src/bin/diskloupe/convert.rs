//! `convert`.

use crate::arguments::{Convert, Pick};
use crate::failure::{Result, require_no_damage};
use crate::image::{self, Existing};
use diskloupe::Error;

pub fn convert(convert: &Convert, pick: &Pick) -> Result<()> {
    let disk = image::open(&convert.image, pick)?;
    let info = disk.info()?;
    let name = convert.file.to_string_lossy().to_lowercase();
    let named = info.save_formats.iter().find(|it| name.ends_with(&format!(".{}", it.extension)));
    let Some(key) = convert.format.as_ref().or(named.map(|format| &format.key)) else {
        return Err(Error::Invalid(format!(
            "the name {} does not say which container to use; give --format, or an extension: {}",
            convert.file.display(),
            choices(&info)
        ))
        .into());
    };
    image::write(&*disk.save_as(key)?, &convert.file, Existing::Refuse)?;
    require_no_damage(&info.flaws)
}

/// The containers that suit a disk, each with its extension.
pub fn choices(info: &diskloupe::DiskInfo) -> String {
    let formats = info.save_formats.iter().map(|it| format!("{} (.{})", it.key, it.extension));
    formats.collect::<Vec<_>>().join(", ")
}
