//! The page's parsers of lessons and links, without the rest of the page.

#![no_main]
#![allow(dead_code, unused_imports, reason = "only the parsers are used")]

#[path = "../../web/src/lesson/mod.rs"]
mod lesson;
#[path = "../../web/src/link.rs"]
mod link;
#[path = "../../web/src/place.rs"]
mod place;
#[path = "../../web/src/text.rs"]
mod text;
#[path = "../../web/src/views.rs"]
mod views;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    match lesson::Lesson::parse(input) {
        Ok(lesson) => assert!(!lesson.steps.is_empty()),
        Err(fault) => assert!(fault.starts_with("line "), "{fault}"),
    }
    let link = link::Link::parse(&String::from_utf8_lossy(input));
    assert_eq!(link::Link::parse(&link.to_string()), link);
});
