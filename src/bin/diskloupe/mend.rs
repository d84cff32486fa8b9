//! `check`, `startup` and `undelete`.

use crate::arguments::{Check, Pick, Report, Undelete};
use crate::change::store;
use crate::describe::{write_json, write_lines};
use crate::failure::{Failure, Result, about};
use crate::folder::Folder;
use crate::image;
use crate::terminal::{clear_progress, say};
use diskloupe::{Destination, Edit, Error, Fix, Severity, Target, Verdict, host_name};
use serde_json::json;
use std::io;

/// After a repair that is stored, the findings are those that are left.
pub fn check(command: &Check, pick: &Pick) -> Result<()> {
    let (mut disk, output) = (image::open(&command.report.image, pick)?, &command.output);
    let repair = match (command.repair, output.is_given()) {
        (false, _) => None,
        (true, false) => Some(disk.plan_repair(pick.volume)?),
        (true, true) => Some(disk.repair(pick.volume)?),
    };
    if output.out.is_some() || disk.history().unsaved {
        store(&disk, pick, &command.report.image, output)?;
    }
    let findings = disk.check(pick.volume)?;
    clear_progress();
    let damage = findings.iter().filter(|finding| finding.severity == Severity::Damage).count();
    let oddities = findings.len() - damage;
    if command.report.json {
        let object = json!({ "damage": damage, "oddities": oddities, "findings": findings, "repair": repair });
        write_json(&mut io::stdout(), &object)?;
    } else {
        let mut lines = Vec::new();
        for finding in &findings {
            let grade = if finding.severity == Severity::Damage { "damage" } else { "oddity" };
            let volume =
                finding.volume.map(|number| format!("volume {number}, ")).unwrap_or_default();
            lines.push(format!("{grade}: {volume}byte {}: {finding}", finding.offset));
        }
        if let Some(repair) = repair {
            let tense = if output.is_given() { "done" } else { "would do" };
            lines.extend(repair.actions.iter().map(|action| format!("{tense}: {action}")));
            lines.extend(repair.refusals);
            let remaining = repair.remaining.iter().filter(|_| !output.is_given());
            lines.extend(remaining.map(|finding| format!("would remain: {finding}")));
        }
        lines.push(match (damage, oddities) {
            (0, 0) => "Nothing is wrong.".into(),
            (0, _) => "No damage. Oddities are harmless.".into(),
            _ => "The disk is damaged. Files that can still be read can be extracted.".into(),
        });
        write_lines(&lines)?;
    }
    if damage == 0 { Ok(()) } else { Err(Failure::Reported) }
}

/// Users paste a fix into a shell, and it may hold text from the disk.
fn shell_word(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

pub fn start_up(report: &Report, pick: &Pick) -> Result<()> {
    let steps = image::open(&report.image, pick)?.start_up()?;
    for step in &steps {
        let fix = step.fix.as_ref().map(|fix| match fix {
            Fix::Operation { target, key, values } => {
                let volume = if let Target::Volume(number) = target {
                    format!(" --volume {number}")
                } else {
                    String::new()
                };
                format!(
                    "diskloupe partition IMAGE {key}{}{volume}",
                    values
                        .iter()
                        .map(|(key, value)| format!(" {}", shell_word(&format!("{key}={value}"))))
                        .collect::<String>()
                )
            }
            Fix::Action { volume, path, key } => {
                // A path may start with a slash, which keeps it from being read as an option.
                let root = if path.starts_with('-') { "/" } else { "" };
                let path = shell_word(&format!("{root}{path}"));
                format!("diskloupe set IMAGE {path} {key} --volume {volume}")
            }
            _ => "diskloupe check IMAGE --repair".into(),
        });
        if report.json {
            let object = serde_json::json!({ "title": step.title, "verdict": step.verdict, "detail": step.detail, "offset": step.offset, "length": step.length, "fix": fix });
            write_json(&mut io::stdout(), &object)?;
        } else {
            let line = format!(
                "{:<8} {}: {} (byte {})",
                format!("{:?}", step.verdict).to_lowercase(),
                step.title,
                step.detail,
                step.offset
            );
            write_lines(
                &[line]
                    .into_iter()
                    .chain(fix.map(|fix| format!("         fix: {fix}")))
                    .collect::<Vec<_>>(),
            )?;
        }
    }
    if steps.iter().any(|step| step.verdict == Verdict::Failed) {
        Err(Failure::Reported)
    } else {
        Ok(())
    }
}

pub fn undelete(command: &Undelete, pick: &Pick) -> Result<()> {
    let (mut disk, volume) = image::open_volume(&command.image, pick)?;
    let mut files = disk
        .deleted(volume)?
        .ok_or_else(|| Error::Invalid("this file system keeps no trace of deleted files".into()))?;
    if let Some(unknown) = command.ids.iter().find(|id| files.iter().all(|file| file.id != **id)) {
        return Err(Error::Invalid(format!("no deleted file has the id {unknown}")).into());
    }
    files.retain(|file| command.ids.is_empty() || command.ids.contains(&file.id));
    if let Some(to) = &command.to {
        let mut folder = Folder::create(to).map_err(about(to))?;
        for file in &files {
            let repeated = files
                .iter()
                .any(|it| it.id != file.id && it.name.to_lowercase() == file.name.to_lowercase());
            let name =
                if repeated { format!("{} {}", file.id, file.name) } else { file.name.clone() };
            folder.file(
                &[host_name(&name)],
                file.modified,
                &*disk.deleted_content(volume, file)?,
            )?;
        }
    } else if command.output.is_given() {
        files.retain(|file| {
            !command.ids.is_empty() || file.confidence <= diskloupe::Confidence::Likely
        });
        let outcome = disk.edit(volume, &Edit::Restore(files))?;
        store(&disk, pick, &command.image, &command.output)?;
        outcome.notices.iter().for_each(say);
    } else if command.json {
        for file in &files {
            let mut object = serde_json::json!(file);
            object["modified"] = file.modified.map(|date| date.to_string()).into();
            write_json(&mut io::stdout(), &object)?;
        }
    } else {
        let line = |it: &diskloupe::DeletedFile| {
            let path = format!("{}/{}", it.folder.as_deref().unwrap_or("?"), it.name);
            format!(
                "{:>12}  {:<11}  {:>10}  {}",
                it.id,
                format!("{:?}", it.confidence).to_lowercase(),
                it.size,
                path.trim_start_matches('/')
            )
        };
        write_lines(&files.iter().map(line).collect::<Vec<_>>())?;
    }
    Ok(())
}
