//! What the user can ask for. A command talks to the worker, and hands the result to the reducer.

pub mod add;
pub mod download;
pub mod edit;
pub mod inspect;
pub mod lessons;
pub mod links;
pub mod media;
pub mod mend;
pub mod navigate;
pub mod open;
mod step;
pub mod survey;
