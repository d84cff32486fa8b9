//! Short ways to make, edit and read disks, which panic where a test expects success.

use diskloupe::{
    Decision, Disk, Edit, Effort, Environment, Finding, FixedClock, Fork, HostFile, Recipe,
    Severity, Source, Value,
};
use std::rc::Rc;

/// The time of every edit.
pub const NOW: &str = "1994-02-01T13:45:00";

pub fn clock() -> Rc<dyn Environment> {
    Rc::new(FixedClock(NOW.parse().unwrap()))
}

pub fn recipe(kind: &str, file_system: &str, size: Option<u64>) -> Recipe {
    let mut recipe = Recipe::new(kind);
    recipe.file_system = Some(file_system.into());
    recipe.size = size;
    recipe
}

pub fn create(recipe: &Recipe) -> Disk {
    Disk::create(recipe, clock()).unwrap()
}

pub fn try_open(bytes: &[u8]) -> diskloupe::Result<Disk> {
    Disk::open(Rc::new(bytes.to_vec()), "image", clock())
}

pub fn open_member(file: &[u8], name: &str, number: u32) -> diskloupe::Result<Disk> {
    let mut options = diskloupe::OpenOptions::default();
    options.member = number;
    Disk::open_with(Rc::new(file.to_vec()), name, &options, clock())
}

pub fn open(bytes: &[u8]) -> Disk {
    try_open(bytes).unwrap()
}

/// What a user is told about an image that has nothing to show.
pub fn refusal(bytes: &[u8]) -> String {
    try_open(bytes).and_then(|disk| disk.first_volume()).unwrap_err().to_string()
}

pub fn bytes_of(source: &dyn Source) -> Vec<u8> {
    let mut bytes = Vec::new();
    diskloupe::copy(source, &mut bytes).unwrap();
    bytes
}

pub fn saved(disk: &Disk) -> Vec<u8> {
    bytes_of(&*disk.save().unwrap())
}

/// The edits in force, as they would be stored.
pub fn journal_of(disk: &Disk) -> diskloupe::Result<Vec<u8>> {
    let parts = (0..disk.history().done.len()).map(|step| disk.journal_part(step));
    Ok(parts.collect::<Result<Vec<_>, _>>()?.concat())
}

/// Bytes that differ from block to block, and from those of any other length.
pub fn noise(length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    fastrand::Rng::with_seed(length as u64).fill(&mut bytes);
    bytes
}

pub fn host_file(path: &str, data: &[u8]) -> HostFile {
    HostFile::file(path.split('/').map(Into::into).collect(), Rc::new(data.to_vec()), None)
}

/// Adds a file, and the folders on its path.
pub fn add(path: &str, data: &[u8]) -> Edit {
    Edit::add("", vec![host_file(path, data)])
}

pub fn replace(path: &str, data: &[u8]) -> Edit {
    let decisions = [(path.into(), Decision::Replace)].into();
    Edit::Add { folder: String::new(), files: vec![host_file(path, data)], decisions }
}

pub fn rename(path: &str, name: &str) -> Edit {
    Edit::Rename { path: path.into(), folder: None, name: name.into() }
}

pub fn move_to(path: &str, folder: &str) -> Edit {
    Edit::Move { paths: vec![path.into()], folder: folder.into() }
}

pub fn delete(path: &str) -> Edit {
    Edit::Delete { paths: vec![path.into()], recursive: true }
}

pub fn set_text(path: &str, key: &str, text: &str) -> Edit {
    Edit::Set { path: path.into(), values: vec![(key.into(), Value::Text(text.into()))] }
}

/// A file that must be read without meeting damage.
pub fn read(disk: &Disk, volume: u32, path: &str) -> Vec<u8> {
    let content = disk.content(volume, &disk.entry(volume, path).unwrap(), Fork::Data).unwrap();
    assert_eq!(content.damage, [], "{path}");
    bytes_of(&*content.bytes)
}

/// Every path on a volume, in the order of a walk.
pub fn paths(disk: &Disk, volume: u32) -> Vec<String> {
    let mut paths = Vec::new();
    disk.walk(volume, "", &mut |visit| {
        paths.push(visit.path.to_owned());
        Ok(())
    })
    .unwrap();
    paths
}

pub fn free(disk: &Disk, volume: u32) -> u64 {
    disk.free_space(volume, Effort::Full).unwrap().unwrap()
}

pub fn damage(disk: &Disk) -> Vec<Finding> {
    let mut findings = disk.check(None).unwrap();
    findings.retain(|finding| finding.severity == Severity::Damage);
    findings
}

/// Fails unless the check has a finding of this grade on exactly these bytes, with these words.
#[track_caller]
pub fn assert_finding(disk: &Disk, severity: Severity, bytes: (usize, usize), words: &str) {
    let findings = disk.check(None).unwrap();
    let wanted = (severity, bytes.0 as u64, bytes.1 as u64);
    let matches =
        |it: &Finding| (it.severity, it.offset, it.length) == wanted && it.message.contains(words);
    assert!(findings.iter().any(matches), "no {wanted:?} \"{words}\" in {findings:#?}");
}
