//! The command line: a thin front end over [`diskloupe::Disk`].

#![forbid(unsafe_code)]

mod arguments;
mod change;
mod describe;
mod failure;
mod folder;
mod host_file;
mod image;
mod read;
mod terminal;

use arguments::{Arguments, Command};
use clap::Parser;
use failure::Failure;
use std::process::ExitCode;

fn main() -> ExitCode {
    let Arguments { command, volume } = Arguments::parse();
    let result = match command {
        Command::Info(info) => describe::info(&info, volume),
        Command::Check(check) => describe::check(&check, volume),
        Command::Ls(ls) => read::ls(&ls, volume),
        Command::Cat(cat) => read::cat(&cat, volume),
        Command::Get(get) => read::get(&get, volume),
        Command::Put(put) => change::put(&put, volume),
        Command::Mkdir(mkdir) => change::mkdir(&mkdir, volume),
        Command::Mv(mv) => change::mv(&mv, volume),
        Command::Rm(rm) => change::rm(&rm, volume),
        Command::New(new) => change::new(new),
    };
    result.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
