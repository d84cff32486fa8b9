//! The three panes: the tree, the tabs, and the details of what is selected.

use diskloupe::Severity;
use web_sys::HtmlElement;
use yew::prelude::*;

use super::Scene;
use super::details::DetailsPane;
use super::disk_tab::DiskTab;
use super::files::FilesTab;
use super::health::HealthTab;
use super::partitions::partition_bar;
use super::tree::FolderTree;
use super::widgets::Tabs;
use crate::commands::navigate;
use crate::state::{DiskAction, OpenDisk, Tab};
use crate::text::{grouped, visible};

const TABS: [Tab; 3] = [Tab::Files, Tab::Health, Tab::Disk];

#[component]
pub(super) fn Workspace(scene: &Scene) -> Html {
    let Scene { app, disk, .. } = scene;
    let volumes: Vec<u32> = disk.overview.info.volumes.iter().map(|volume| volume.number).collect();
    // The control that opened the disk may be gone, and a screen reader should hear of the new one.
    let main = use_node_ref();
    use_effect_with(main.clone(), |main| _ = main.cast::<HtmlElement>().map(|main| main.focus()));
    let view = match disk.tab {
        Tab::Files => html! { <FilesTab ..scene.clone() /> },
        Tab::Health => html! { <HealthTab ..scene.clone() /> },
        Tab::Disk => html! { <DiskTab ..scene.clone() /> },
    };
    html! {
        <>
            { partition_bar(scene) }
            <main
                ref={main}
                class="panes"
                tabindex="-1"
                aria-label={visible(&disk.overview.info.name)}
            >
                <div class="sidebar">
                    if volumes.is_empty() {
                        <p class="placeholder">{ "This disk has no volumes." }</p>
                    } else {
                        <FolderTree
                            name="Disk"
                            scene={scene.clone()}
                            {volumes}
                            current={disk.folder.place.clone()}
                            onchoose={app.command(navigate::go)}
                        />
                    }
                </div>
                <div class="views">
                    <Tabs
                        name="Views"
                        class="view"
                        labels={TABS.map(|tab| label(tab, disk)).to_vec()}
                        current={TABS.iter().position(|&tab| tab == disk.tab).unwrap_or(0)}
                        onchoose={app.action(|index: usize| DiskAction::ShowTab(TABS[index]))}
                        focusable={disk.tab != Tab::Files}
                    >
                        { view }
                    </Tabs>
                </div>
                <DetailsPane ..scene.clone() />
            </main>
        </>
    }
}

fn label(tab: Tab, disk: &OpenDisk) -> Html {
    match tab {
        Tab::Files => "Files".into(),
        Tab::Disk => "Disk".into(),
        Tab::Health => {
            let findings = disk.findings.as_deref().unwrap_or_default();
            let damaged = findings.iter().any(|finding| finding.severity == Severity::Damage);
            html! {
                <>
                    { "Health" }
                    if !findings.is_empty() {
                        <span class={classes!("badge", damaged.then_some("danger"))}>
                            { grouped(findings.len() as u64) }
                        </span>
                    }
                </>
            }
        }
    }
}
