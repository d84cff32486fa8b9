//! A look inside a file, as text or as bytes.

use diskloupe::Preview;
use yew::prelude::*;

use super::Scene;
use super::widgets::{Button, Icon, Tabs, placeholder, use_answer};
use crate::place::Place;
use crate::protocol::ReadBytes;
use crate::text::{grouped, hex_dump, sentence};

const PAGE: u32 = 2048;
const BYTES_PER_LINE: usize = 8;

#[derive(Clone, PartialEq, Properties)]
pub(super) struct PreviewProps {
    pub scene: Scene,
    pub file: Place,
    pub preview: Preview,
    pub size: u64,
}

#[component]
pub(super) fn PreviewPane(props: &PreviewProps) -> Html {
    let prefers_hex = use_state_eq(|| false);
    if props.size == 0 {
        return html! { <div class="preview">{ placeholder("This file is empty.") }</div> };
    }
    let mut views = Vec::new();
    if let Preview::Text { text, truncated } = &props.preview {
        let text = html! {
            <>
                <pre class="text">{ text }</pre>
                if *truncated {
                    { placeholder("The preview ends here. Extract the file to read the rest.") }
                }
            </>
        };
        views.push(("Text", text));
    }
    views.push(("Hex", html! { <Hex ..props.clone() /> }));

    let last = views.len() - 1;
    let current = if *prefers_hex { last } else { 0 };
    let labels: Vec<Html> = views.iter().map(|&(label, _)| label.into()).collect();
    let onchoose = move |index| prefers_hex.set(index == last);
    html! {
        <div class="preview">
            <Tabs name="Preview" {labels} {current} {onchoose}>
                // The key starts each file at its top.
                <div key={&*props.file.path} class="page" tabindex="0">
                    { views.swap_remove(current).1 }
                </div>
            </Tabs>
        </div>
    }
}

#[component]
fn Hex(PreviewProps { scene, file, size, .. }: &PreviewProps) -> Html {
    let page = use_state_eq(|| 0);
    let last_page = size.saturating_sub(1) / u64::from(PAGE);
    let current = last_page.min(*page);
    let offset = current * u64::from(PAGE);
    let answer = use_answer(
        &scene.app,
        scene.disk.revision,
        ReadBytes { file: file.clone(), offset, length: PAGE },
    );
    let dump = match answer.as_deref() {
        Some(Ok(bytes)) => html! { <pre>{ hex_dump(bytes, offset, BYTES_PER_LINE) }</pre> },
        Some(Err(failure)) => placeholder(sentence(failure.message())),
        None => Html::default(),
    };
    let turn_to = |target: u64| {
        let page = page.setter();
        Callback::from(move |()| page.set(target))
    };
    html! {
        <>
            if last_page > 0 {
                <div class="pager">
                    <span>
                        { format!("Page {} of {}", grouped(current + 1), grouped(last_page + 1)) }
                    </span>
                    <Button
                        label="Previous page"
                        class="quiet bare-icon"
                        icon={Icon::BACK}
                        disabled={current == 0}
                        onclick={turn_to(current.saturating_sub(1))}
                    />
                    <Button
                        label="Next page"
                        class="quiet bare-icon"
                        icon={Icon::CHEVRON}
                        disabled={current == last_page}
                        onclick={turn_to(current + 1)}
                    />
                </div>
            }
            { dump }
        </>
    }
}
