//! Grammars of each kind in a crate without `std`.
//!
//! `std` defines a panic handler, and so does this crate. If any dependency linked `std`, the build
//! would fail with a duplicate `panic_impl`.

#![no_std]

extern crate alloc;

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

/// A typed grammar, with precedence, a context, a rule with parameters and actions that can fail.
pub mod typed {
    use alloc::vec::Vec;

    parsing::grammar! {
        #![crate = parsing]
        #![context(x: i64)]

        List: Vec<i64> = Comma<E>;
        Comma<T>: Vec<T> = T ** ",";

        #[precedence(left("-"), left("/"))]
        E: i64 -> l:E - r:E { l.checked_sub(r).ok_or("overflow")? }
                | l:E / r:E { l.checked_div(r).ok_or("division by zero")? }
                | n:num { n.parse()? }
                | "x" { x };
    }
}

/// A tree grammar, with soft keywords in any case.
pub mod tree {
    parsing::grammar! {
        #![crate = parsing]
        #![ignore_case]
        #![soft("get")]

        Members -> Members , Member | Member;
        Member -> get id | string;
    }
}

/// A grammar that recovers from errors.
pub mod recovering {
    parsing::grammar! {
        #![crate = parsing]
        #![recover]

        E -> E + T | T;
        T -> ( E ) | id;
    }
}

/// A grammar over the user's own tokens, with an error type.
pub mod own {
    /// A bit, or the mark between two.
    pub enum Token {
        /// A bit.
        Bit(bool),
        /// The mark.
        Comma,
    }

    /// There are more than eight bits.
    #[derive(Debug)]
    pub struct Overflow;

    parsing::grammar! {
        #![crate = parsing]
        #![tokens(Token)]
        #![error(Overflow)]
        token bit: bool = Token::Bit(_);
        token "," = Token::Comma;

        Byte: u8 = high:Byte "," low:bit { high.checked_mul(2).ok_or(Overflow)? + u8::from(low) }
                 | only:bit { only.into() };
    }
}
