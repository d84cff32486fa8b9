//! Asks for the password of an encrypted image.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::fields::labelled;
use super::frame::Frame;
use crate::commands::open;
use crate::state::Locked;
use crate::view::use_page;

#[derive(PartialEq, Properties)]
pub struct PasswordProps {
    pub locked: Locked,
}

#[component]
pub fn Password(PasswordProps { locked }: &PasswordProps) -> Html {
    let page = use_page();
    let password = use_state(String::new);
    let (locked, typed) = (locked.clone(), (*password).clone());
    let disabled = typed.is_empty();
    let onsubmit = page.app.command(async move |app, ()| open::unlock(app, locked, typed).await);
    let oninput = move |event: InputEvent| {
        password.set(event.target_unchecked_into::<HtmlInputElement>().value());
    };
    html! {
        <Frame title="This image is encrypted" submit="Open" {onsubmit} {disabled}>
            { labelled("Password", html! { <input type="password" autocomplete="off" {oninput} /> }) }
        </Frame>
    }
}
