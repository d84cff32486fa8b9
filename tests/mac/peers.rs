//! hfsutils and machfs, as judges of our volumes.

use crate::support::disks::{bytes_of, paths};
use crate::support::tools::Workshop;
use diskloupe::{Disk, Fork};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

const DESCRIBE: &str = "
import hashlib, json, machfs
volume = machfs.Volume()
volume.read(open('volume.dsk', 'rb').read())
def describe(it):
    if isinstance(it, machfs.Folder):
        return None
    forks = [hashlib.sha256(fork).hexdigest() for fork in (it.data, it.rsrc)]
    return [(it.type + it.creator).decode('mac_roman'), it.mddate] + forks
print(json.dumps({'/'.join(name.replace('/', ':') for name in path): describe(it) for path, it in volume.iter_paths()}))
";

pub fn fork(disk: &Disk, volume: u32, path: &str, fork: Fork) -> Vec<u8> {
    let content = disk.content(volume, &disk.entry(volume, path).unwrap(), fork).unwrap();
    assert_eq!(content.damage, [], "{path}");
    bytes_of(&*content.bytes)
}

/// Fails unless our check finds nothing, machfs reads the same files as we do, and hfsutils lists
/// as many and finds the same contents when it looks the largest up.
pub fn assert_agreed(disk: &Disk, volume: u32) {
    assert_eq!(disk.check(Some(volume)).unwrap(), []);
    let region =
        disk.info().unwrap().regions.into_iter().find(|it| it.volume == Some(volume)).unwrap();
    let mut bytes = vec![0; region.length as usize];
    disk.save().unwrap().read_at(region.offset, &mut bytes).unwrap();
    let shop = Workshop::new();
    shop.write("volume.dsk", &bytes);

    let all = paths(disk, volume);
    let describe = |path: &String| {
        let entry = disk.entry(volume, path).unwrap();
        let Some(file_type) = entry.file_type else { return (path.clone(), Value::Null) };
        let [data, resource] = [Fork::Data, Fork::Resource]
            .map(|it| format!("{:x}", Sha256::digest(fork(disk, volume, path, it))));
        let date = entry.modified.unwrap().local_millis() / 1000 + 2_082_844_800;
        (path.clone(), json!([file_type + &entry.creator.unwrap(), date, data, resource]))
    };
    let theirs: Value = serde_json::from_str(&shop.python(DESCRIBE)).unwrap();
    assert_eq!(theirs.as_object().unwrap().len(), all.len());
    for (path, ours) in all.iter().map(describe) {
        assert_eq!(theirs.get(&path), Some(&ours), "{path}");
    }

    shop.run_line("hmount volume.dsk");
    let listed = shop.run_line("hls -aRlq");
    assert_eq!(listed.lines().filter(|line| line.starts_with(['f', 'F', 'd'])).count(), all.len());
    // hfsutils takes other characters for wildcards.
    let plain = all
        .iter()
        .filter(|path| path.chars().all(|c| c.is_ascii_alphanumeric() || " /".contains(c)));
    let sized = plain.filter_map(|path| Some((disk.entry(volume, path).unwrap().size?, path)));
    if let Some((_, path)) = sized.max() {
        shop.run("hcopy", &["-r", &format!(":{}", path.replace('/', ":")), "copy"]);
        assert!(shop.read("copy") == fork(disk, volume, path, Fork::Data), "{path}");
    }
}
