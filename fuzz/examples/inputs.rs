//! `inputs seeds TARGET FOLDER` writes a target's first inputs, and `inputs file TARGET INPUT`
//! prints the file that an input stands for.

use diskloupe_fuzz::Target;
use std::io::{self, Write};
use std::{env, fs};

fn main() -> io::Result<()> {
    match &env::args().skip(1).collect::<Vec<_>>()[..] {
        [command, target, folder] if command == "seeds" => {
            let target = Target::named(target);
            let inputs = target.seeds().into_iter().chain((0..200).map(|it| target.mutant(it)));
            (0..).zip(inputs).try_for_each(|(it, input)| fs::write(format!("{folder}/{it}"), input))
        }
        [command, target, input] if command == "file" => {
            io::stdout().write_all(&Target::named(target).file(&fs::read(input)?))
        }
        _ => Err(io::Error::other("say \"seeds TARGET FOLDER\" or \"file TARGET INPUT\"")),
    }
}
