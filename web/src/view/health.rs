//! The Health tab: what a check of the whole disk found.

use diskloupe::{Finding, Severity};
use yew::prelude::*;

use super::Scene;
use super::partitions::volume_label;
use super::widgets::{Button, Icon};
use crate::commands::{inspect, mend, navigate, survey};
use crate::place::Place;
use crate::text::{counted, grouped, sentence, visible};

#[component]
pub(super) fn HealthTab(scene: &Scene) -> Html {
    let Scene { app, disk, .. } = scene;
    let check = app.command(async |app, ()| survey::check(app).await);
    use_effect_with(disk.revision, {
        let check = check.clone();
        move |_| check.emit(())
    });
    let repair = app.command(async |app, ()| mend::plan_repair(app).await);
    let all_readable = disk.overview.info.volumes.iter().all(|volume| volume.unreadable.is_none());
    html! {
        <div class="report">
            if let Some(findings) = &disk.findings {
                { verdict(findings, all_readable, repair) }
                <ul class="findings" aria-label="Findings">
                    { for findings.iter().map(|finding| item(scene, finding)) }
                </ul>
            } else {
                <p class="muted">{ "The check of this disk has not finished." }</p>
                <Button label="Check again" onclick={check} />
            }
        </div>
    }
}

fn verdict(findings: &[Finding], all_readable: bool, repair: Callback<()>) -> Html {
    let damage = findings.iter().filter(|finding| finding.severity == Severity::Damage).count();
    let (icon, title, advice) = match (damage, findings.len()) {
        (0, _) if !all_readable => (
            Icon::WARNING,
            "Not everything could be checked".into(),
            "No damage was found in the parts that Diskloupe can read.",
        ),
        (0, 0) => (
            Icon::SOUND,
            "No problems found".into(),
            "Every structure that was checked agrees with the others.",
        ),
        (0, _) => (
            Icon::SOUND,
            "No damage found".into(),
            "Oddities like those below are common on real disks, and harmless.",
        ),
        _ => (
            Icon::DAMAGE,
            format!("Damage found in {}", counted(damage, "place")),
            "A damaged volume is read-only, so that nothing more is lost. \
             You can still extract whatever can be read.",
        ),
    };
    html! {
        <div class="verdict">
            { icon.html() }
            <div>
                <h2>{ title }</h2>
                <p class="muted">{ advice }</p>
            </div>
            if damage > 0 {
                <Button label="Repair…" class="primary" onclick={repair} />
            }
        </div>
    }
}

fn item(Scene { app, disk, .. }: &Scene, finding: &Finding) -> Html {
    let (class, grade) = match finding.severity {
        Severity::Damage => (Some("danger"), "Damage"),
        Severity::Oddity => (None, "Oddity"),
    };
    let values = finding.expected.as_ref().zip(finding.found.as_ref());
    let facts = [
        finding.volume.and_then(|number| disk.volume_numbered(number)).map(volume_label),
        values.map(|(expected, found)| format!("expected {expected}, found {found}")),
    ];
    let path = finding.path.clone().filter(|path| !path.is_empty());
    let link = finding.volume.zip(path).map(|(volume, path)| {
        let text = visible(&path);
        let onclick =
            app.command(async move |app, _| navigate::go(app, Place { volume, path }).await);
        html! { <button type="button" class="link" {onclick}>{ text }</button> }
    });
    let offset = finding.offset;
    let reveal = app.command(async move |app, _| inspect::reveal(app, offset).await);
    html! {
        <li>
            <span class={classes!("badge", class)}>{ grade }</span>
            <div>
                { link }
                <p>{ sentence(&finding.message) }</p>
                <p class="muted">
                    { visible(&facts.into_iter().flatten().collect::<Vec<_>>().join(" · ")) }
                </p>
            </div>
            if finding.length > 0 && offset < disk.overview.info.size {
                <button type="button" class="link" onclick={reveal}>
                    { format!("Show byte {}", grouped(offset)) }
                </button>
            }
        </li>
    }
}
