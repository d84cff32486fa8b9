//! The form controls of the dialogs.

use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

pub fn labelled(label: &str, control: Html) -> Html {
    html! { <label class="field"><span>{ label }</span>{ control }</label> }
}

/// The `name` is for a field that has no visible label.
pub fn text_input(name: Option<String>, value: &str, onchange: impl Fn(String) + 'static) -> Html {
    let oninput = move |event: InputEvent| {
        onchange(event.target_unchecked_into::<HtmlInputElement>().value())
    };
    html! {
        <input
            type="text"
            aria-label={name}
            autocomplete="off"
            autocapitalize="off"
            spellcheck="false"
            value={value.to_owned()}
            {oninput}
        />
    }
}

pub fn select(
    options: impl Iterator<Item = String>,
    chosen: usize,
    onchange: impl Fn(usize) + 'static,
) -> Html {
    let onchange = move |event: Event| {
        onchange(
            event.target_unchecked_into::<HtmlSelectElement>().selected_index().unsigned_abs()
                as usize,
        );
    };
    html! {
        <select {onchange}>
            for (index, label) in options.enumerate() {
                // `selected` only counts until the user chooses, so a later change needs a new
                // element.
                <option key={format!("{index} {}", index == chosen)} selected={index == chosen}>
                    { label }
                </option>
            }
        </select>
    }
}

/// A check box, or with a `group` a radio button.
pub fn choice(
    label: &str,
    group: Option<String>,
    checked: bool,
    onchange: impl Fn() + 'static,
) -> Html {
    let kind = if group.is_some() { "radio" } else { "checkbox" };
    // A dialog would otherwise start on the first radio button, where Space changes the answer.
    let autofocus = checked && group.is_some();
    html! {
        <label class="choice">
            <input type={kind} name={group} {checked} {autofocus} onchange={move |_| onchange()} />{ label }
        </label>
    }
}

/// A handler that changes part of a form's state.
pub fn update<Form: Clone + 'static, T, F: Fn(&mut Form, T) + 'static>(
    form: &UseStateHandle<Form>,
    change: F,
) -> impl Fn(T) + use<Form, T, F> {
    let form = form.clone();
    move |input| {
        let mut changed = (*form).clone();
        change(&mut changed, input);
        form.set(changed);
    }
}
