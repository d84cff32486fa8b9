//! What the user should know of the file that holds the disk.

use diskloupe::DiskInfo;
use yew::prelude::*;

use super::Scene;
use super::widgets::Icon;
use crate::state::{DiskAction, Tab};
use crate::text::{counted, sentence};

pub fn banners(Scene { app, disk, .. }: &Scene) -> Html {
    let info = &disk.overview.info;
    let is_untouched = disk.overview.history.done.is_empty();
    let notice = info.save_notice.as_ref().filter(|_| is_untouched && disk.is_writable());
    let show_all = app.action(|_| DiskAction::ShowTab(Tab::Disk));
    html! {
        <>
            if let Some(notice) = notice {
                <div class="banner">
                    { Icon::WARNING.html() }
                    <p>{ sentence(&format!("Before you edit: {notice}")) }</p>
                </div>
            }
            if let Some(flaw) = info.flaws.first() {
                <div class="banner">
                    { Icon::WARNING.html() }
                    <p>{ sentence(&format!("The image has flaws: {}", flaw.message)) }</p>
                    if info.flaws.len() > 1 {
                        <button type="button" class="link" onclick={show_all}>
                            { format!("See {}", counted(info.flaws.len(), "flaw")) }
                        </button>
                    }
                </div>
            }
        </>
    }
}

pub fn flaws(info: &DiskInfo) -> Html {
    html! {
        if !info.flaws.is_empty() {
            <section>
                <h2>{ "Flaws" }</h2>
                <ul class="listed" aria-label="Flaws" tabindex="0">
                    for flaw in &info.flaws {
                        <li>{ sentence(&flaw.message) }</li>
                    }
                </ul>
            </section>
        }
    }
}
