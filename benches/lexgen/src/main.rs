//! Expands `#[derive(Logos)]` ahead of time: `lexgen INPUT OUTPUT`.
//!
//! The input holds one enum. The output holds that enum and its `Logos` implementation.

use std::error::Error;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [input, output] = arguments.as_slice() else {
        return Err("usage: lexgen INPUT OUTPUT".into());
    };
    let source = fs::read_to_string(input)?;
    let declaration = logos_codegen::strip_attributes(source.parse()?);
    let implementation = logos_codegen::generate(source.parse()?);
    fs::write(output, format!("{declaration}\n{implementation}\n"))?;
    Ok(())
}
