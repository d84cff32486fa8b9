//! Changes to a drive, described so that any front end can offer them as a form.

use super::{Choice, Error, Result, composed};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// What an [`Operation`] works on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Target {
    /// The disk as a whole.
    Disk,
    /// The partition of this volume.
    Volume(u32),
    /// The free space that holds this byte.
    Free(u64),
}

/// Something that can be done to a disk's partitions or drivers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Operation {
    /// Names it in a [`Request`](crate::Request).
    pub key: String,
    /// Names it for users.
    pub label: String,
    /// What it does.
    pub description: String,
    /// What it asks for.
    pub inputs: Vec<Input>,
    /// If it needs a file from the user, what that is.
    pub file: Option<String>,
    /// Whether it gives a file, through [`Disk::export_part`](crate::Disk::export_part), instead
    /// of changing the disk.
    pub is_export: bool,
}

impl Operation {
    pub(crate) fn new(key: &str, label: &str, description: &str, inputs: Vec<Input>) -> Self {
        Self {
            key: key.into(),
            label: label.into(),
            description: description.into(),
            inputs,
            file: None,
            is_export: false,
        }
    }

    pub(crate) fn needing(self, file: &str) -> Self {
        Self { file: Some(file.into()), ..self }
    }

    pub(crate) fn export(self) -> Self {
        Self { is_export: true, ..self }
    }
}

/// One value that an [`Operation`] asks for. Every value is given as text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Input {
    /// Names it in a [`Request`](crate::Request).
    pub key: String,
    /// Names it for users.
    pub label: String,
    /// What it has unless it is given.
    pub default: String,
    /// A sentence on it. It may be empty.
    pub help: String,
    /// The values that it takes, or none if it is typed. A switch takes `yes` and `no`.
    pub choices: Vec<Choice>,
}

impl Input {
    pub(crate) fn text(key: &str, label: &str, default: impl ToString, help: &str) -> Self {
        Self {
            key: key.into(),
            label: label.into(),
            default: default.to_string(),
            help: help.into(),
            choices: Vec::new(),
        }
    }

    /// The first choice is the default.
    pub(crate) fn choice(key: &str, label: &str, choices: Vec<Choice>) -> Self {
        let default = choices.first().map(|it| it.key.clone()).unwrap_or_default();
        Self { choices, ..Self::text(key, label, default, "") }
    }

    pub(crate) fn switch(key: &str, label: &str, on: bool, help: &str) -> Self {
        let choices = vec![Choice::new("yes", "Yes"), Choice::new("no", "No")];
        Self { choices, ..Self::text(key, label, if on { "yes" } else { "no" }, help) }
    }

    /// Whether it is best shown as a checkbox.
    pub fn is_switch(&self) -> bool {
        self.choices.iter().map(|choice| choice.key.as_str()).eq(["yes", "no"])
    }
}

/// The values of an operation's inputs, each given or else its default.
#[derive(Default)]
pub(crate) struct Values {
    all: BTreeMap<String, String>,
    changed: Vec<String>,
}

impl Values {
    pub(crate) fn new(inputs: &[Input], given: &BTreeMap<String, String>) -> Result<Self> {
        if let Some(unknown) =
            given.keys().find(|key| inputs.iter().all(|input| input.key != **key))
        {
            return Err(Error::not_one_of(unknown, inputs.iter().map(|input| &input.key)));
        }
        let mut values = Self::default();
        for input in inputs {
            let value = given.get(&input.key).unwrap_or(&input.default);
            if *value != input.default {
                if !input.choices.is_empty()
                    && input.choices.iter().all(|choice| choice.key != *value)
                {
                    return Err(Error::not_one_of(
                        value,
                        input.choices.iter().map(|choice| &choice.key),
                    ));
                }
                values.changed.push(input.key.clone());
            }
            values.all.insert(input.key.clone(), composed(value));
        }
        Ok(values)
    }

    pub(crate) fn text(&self, key: &str) -> &str {
        self.all.get(key).map_or("", String::as_str)
    }

    /// Whether it differs from its default, which for a setting is what the disk has now.
    pub(crate) fn is_changed(&self, key: &str) -> bool {
        self.changed.iter().any(|it| it == key)
    }

    pub(crate) fn is_on(&self, key: &str) -> bool {
        self.text(key) == "yes"
    }

    /// In decimal, or after `0x`.
    pub(crate) fn number<T: TryFrom<i64>>(&self, key: &str) -> Result<T> {
        let text = self.text(key).trim().to_ascii_lowercase();
        let number = text
            .strip_prefix("0x")
            .map_or_else(|| text.parse(), |digits| i64::from_str_radix(digits, 16));
        let refusal = || {
            Error::Invalid(format!("\"{}\" is not a number that {key} can have", self.text(key)))
        };
        number.ok().and_then(|number| number.try_into().ok()).ok_or_else(refusal)
    }
}
