//! The targets for `wasm.js`, where `usize` has 32 bits.

use diskloupe_fuzz::Target;
use std::cell::RefCell;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn report(text: *const u8, length: usize);
}

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static TARGET: RefCell<Option<Target>> = const { RefCell::new(None) };
}

/// Makes room for the bytes that the next call takes.
#[unsafe(no_mangle)]
extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.set(vec![0; length]);
    BUFFER.with_borrow_mut(|it| it.as_mut_ptr())
}

/// The buffer holds a target's name.
#[unsafe(no_mangle)]
extern "C" fn choose() {
    std::panic::set_hook(Box::new(|panic| {
        let text = panic.to_string();
        report(text.as_ptr(), text.len());
    }));
    TARGET.set(Some(Target::named(str::from_utf8(&BUFFER.take()).unwrap())));
}

/// The buffer holds an input.
#[unsafe(no_mangle)]
extern "C" fn run() {
    TARGET.with_borrow(|it| it.as_ref().unwrap().run(&BUFFER.take()));
}

#[unsafe(no_mangle)]
extern "C" fn run_mutant(round: u32) {
    BUFFER.set(TARGET.with_borrow(|it| it.as_ref().unwrap().mutant(round)));
    run();
}
