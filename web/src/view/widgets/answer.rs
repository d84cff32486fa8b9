//! Lets a view ask the worker for what only that view shows.

use std::rc::Rc;

use yew::prelude::*;

use crate::app::App;
use crate::failure::Result;
use crate::protocol::Call;

/// The reply to `call`, asked again whenever the call or the disk's `revision` changes. The last
/// reply stays until the next one is there, so that a pane does not flicker.
#[hook]
pub fn use_answer<C>(app: &App, revision: u32, call: C) -> Option<Rc<Result<C::Reply>>>
where
    C: Call + Clone + PartialEq + 'static,
{
    let answer = use_state(|| None);
    let (app, setter) = (app.clone(), answer.setter());
    use_effect_with((call, revision), move |(call, _)| {
        let call = call.clone();
        wasm_bindgen_futures::spawn_local(async move {
            setter.set(Some(Rc::new(app.call(call).await)))
        });
    });
    (*answer).clone()
}
