//! What a link says: `#sample=amiga&volume=1&path=S`.

use std::fmt::{self, Write};

use crate::place::Place;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Link {
    /// A disk on the user's computer has none.
    pub disk: Option<Address>,
    pub spot: Spot,
}

/// Where anyone can get a disk.
#[derive(Clone, Debug, PartialEq)]
pub enum Address {
    Sample(String),
    Url(String),
}

/// What is on show of a disk.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Spot {
    /// Which disk of a file that holds several, unless it is the first.
    pub member: Option<u32>,
    pub place: Option<Place>,
    /// The encoding in which the place's path is spelled, if it is not the volume's usual one.
    pub encoding: Option<String>,
    pub tab: Tab,
}

/// One of a few views, with a key for links and a label for users.
pub trait Named: Copy + Default + PartialEq + 'static {
    const ALL: &[(Self, &str, &str)];

    fn from_key(key: &str) -> Option<Self> {
        Self::ALL.iter().find(|it| it.1.eq_ignore_ascii_case(key)).map(|it| it.0)
    }

    fn index(self) -> usize {
        Self::ALL.iter().position(|it| it.0 == self).unwrap_or(0)
    }

    fn key_unless(self, implied: Self) -> Option<String> {
        (self != implied).then(|| Self::ALL[self.index()].1.into())
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tab {
    #[default]
    Files,
    Health,
    Disk,
}

impl Named for Tab {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Files, "files", "Files"),
        (Self::Health, "health", "Health"),
        (Self::Disk, "disk", "Disk"),
    ];
}

impl Link {
    /// Whatever makes no sense is left out, so that the rest of the link still works.
    pub fn parse(fragment: &str) -> Self {
        let value = |wanted: &str| {
            let mut pairs =
                fragment.trim_start_matches('#').split('&').filter_map(|pair| pair.split_once('='));
            pairs.find(|(key, _)| *key == wanted).map(|(_, value)| decoded(value))
        };
        let place = match (value("volume").and_then(|volume| volume.parse().ok()), value("path")) {
            (None, None) => None,
            // Volume 0 stands for the first that can be read.
            (volume, path) => {
                Some(Place { volume: volume.unwrap_or(0), path: path.unwrap_or_default() })
            }
        };
        let spot = Spot {
            member: value("disk").and_then(|it| it.parse().ok()).filter(|&number| number > 1),
            place,
            encoding: value("encoding"),
            tab: value("tab").and_then(|key| Tab::from_key(&key)).unwrap_or_default(),
        };
        let disk = value("url").map(Address::Url).or(value("sample").map(Address::Sample));
        Self { disk, spot }
    }
}

impl fmt::Display for Link {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { disk, spot } = self;
        let place = spot.place.as_ref();
        let pairs = [
            match disk {
                Some(Address::Url(url)) => ("url", Some(url.clone())),
                Some(Address::Sample(key)) => ("sample", Some(key.clone())),
                None => ("", None),
            },
            ("disk", spot.member.map(|number| number.to_string())),
            ("volume", place.map(|place| place.volume.to_string())),
            ("encoding", spot.encoding.clone()),
            ("path", place.filter(|place| !place.is_root()).map(|place| place.path.clone())),
            ("tab", spot.tab.key_unless(Tab::Files)),
        ];
        let mut separator = '#';
        for (key, value) in pairs.into_iter().filter_map(|(key, value)| Some((key, value?))) {
            write!(out, "{separator}{key}=")?;
            value.bytes().try_for_each(|byte| match byte {
                _ if byte.is_ascii_alphanumeric() || b"-._~/:".contains(&byte) => {
                    out.write_char(byte.into())
                }
                _ => write!(out, "%{byte:02X}"),
            })?;
            separator = '&';
        }
        Ok(())
    }
}

/// A percent sign that starts no escape stands for itself.
pub fn decoded(text: &str) -> String {
    let (mut bytes, mut rest) = (Vec::new(), text.as_bytes());
    while let [first, tail @ ..] = rest {
        let digit = |at: usize| tail.get(at).and_then(|&it| char::from(it).to_digit(16));
        let (byte, after) = match (first, digit(0), digit(1)) {
            (b'%', Some(high), Some(low)) => ((high * 16 + low) as u8, &tail[2..]),
            _ => (*first, tail),
        };
        bytes.push(byte);
        rest = after;
    }
    String::from_utf8_lossy(&bytes).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_link_survives_the_characters_that_divide_it() {
        let mut link = Link::parse("#volume=2&tab=health");
        link.disk = Some(Address::Url("https://example.org/a%20b.adf?x=1&y=2#z".into()));
        link.spot.place = Some(Place { volume: 2, path: "50% & more/表=1+1".into() });
        assert_eq!(Link::parse(&link.to_string()), link);
    }

    #[test]
    fn nonsense_in_one_part_leaves_the_others_working() {
        let link = Link::parse("#sample=amiga&volume=two&tab=none&path=100%&&=");
        assert_eq!(link.disk, Some(Address::Sample("amiga".into())));
        assert_eq!(link.spot.place, Some(Place { volume: 0, path: "100%".into() }));
        assert_eq!(link.spot.tab, Tab::Files);
    }
}
