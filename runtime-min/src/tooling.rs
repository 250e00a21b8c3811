//! What the generator uses: all of [`v1`](crate::v1), the interpreter, and the constants of the
//! tables' format.
//!
//! No generated code names this module, and the generator asks for exactly its own release of this
//! crate. So any release may change what is here.

pub use crate::automaton::{Action, BIAS};
pub use crate::dispatch::{parse, recover};
pub use crate::glr::{ANY_REGISTER, ASK, PRODUCTION_BITS, REDUCE, REFUSE, forest};
pub use crate::interpret::{Traced, attempt, terminal, trace};
pub use crate::lex::{SLACK, keyword_key, keyword_slot};
pub use crate::resolver::role;
pub use crate::tree::{MAX_NOTE, Raw, write_tree};
pub use crate::v1::*;
