//! A program as Rust: a function for each block.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Names, columns, number, template};
use crate::bnf::TerminalId;
use crate::compile::Compiled;
use crate::graph;
use crate::index::{Id, IdVec};
use crate::program::{Block, BlockId, Code, Exit, FanId, Op, Program, Step};
use crate::views::docs::{code, doc};

/// How many direct calls may follow each other, whatever the grammar.
const CALL_DEPTH: usize = 6;
/// Up to this many steps, a parser is inlined into one function, which makes JSON a third faster. A
/// larger one gains nothing by that and is slow to compile, so it calls its states through a table.
const SMALL_STEPS: usize = 400;
/// How many of a state's items its documentation shows.
const ITEMS_SHOWN: usize = 4;

struct Emitter<'a> {
    compiled: &'a Compiled,
    program: &'a Program,
    names: &'a Names,
    /// A block may call another directly if that has a lower height.
    heights: IdVec<BlockId, usize>,
    saved: usize,
}

pub(super) fn machine(compiled: &Compiled, program: &Program, names: &Names) -> TokenStream {
    let emitter = Emitter { compiled, program, names, heights: heights(program), saved: program.saved() };
    let steps = program.blocks.iter().flat_map(Block::steps).count();
    let shared = if steps <= SMALL_STEPS { "#[inline]" } else { "#[inline(never)]" };
    let fixed = template(&landin_templates::MACHINE.replace("#[shared]", shared));
    let (registers, saved) = (number(program.registers()), number(emitter.saved));
    let (states, functions): (Vec<_>, Vec<_>) =
        program.blocks.ids().map(|id| (state(id), function(id))).unzip();
    let dispatch = if steps <= SMALL_STEPS {
        quote!(match state { #(#states => self.#functions(),)* })
    } else {
        let count = number(states.len());
        quote! {
            let states: &[fn(&mut Self) -> Step; #count] = const { &[#(Self::#functions),*] };
            states[state as usize](self)
        }
    };
    let blocks = program.blocks.entries().map(|(id, block)| emitter.block(id, block));
    let fans = program.fans.ids().map(|id| emitter.fan(id));
    let (starts, start_count) = (program.starts.iter().copied().map(state), number(program.starts.len()));
    let gotos = table(&program.gotos, quote!(State), |block| {
        let state = state(block.unwrap_or(BlockId(0)));
        quote!(#state)
    });
    let route_type = if program.gotos.len() <= 256 { quote!(u8) } else { quote!(u16) };
    let routes = table(&program.routes, route_type, |goto| {
        let goto = number(goto.map_or(0, Id::index));
        quote!(#goto)
    });
    quote! {
        use super::t;
        #fixed

        const REGISTERS: usize = #registers;
        const SAVED: usize = #saved;
        const STARTS: [State; #start_count] = [#(#starts),*];

        impl<F: Buffer<Frame>, S: Sink> Machine<F, S> {
            #(#blocks)*

            #[inline(always)]
            fn step(&mut self, state: State) -> Step {
                #dispatch
            }
        }

        #(#fans)*

        #[derive(Clone, Copy)]
        enum State { #(#states),* }

        /// The state that each context goes to.
        static GOTOS #gotos;
        /// For each kind of finished phrase, the row of `GOTOS` for each next token.
        static ROUTES #routes;
    }
}

fn state(block: BlockId) -> Ident {
    format_ident!("S{}", block.0)
}

fn function(block: BlockId) -> Ident {
    format_ident!("s{}", block.0)
}

/// `: [[T; columns]; rows] = […]`
fn table<T: Copy>(
    rows: &[Vec<Option<T>>],
    cell_type: TokenStream,
    cell: impl Fn(Option<T>) -> TokenStream,
) -> TokenStream {
    let (width, height) = (number(rows.first().map_or(0, Vec::len)), number(rows.len()));
    let rows = rows.iter().map(|row| {
        let cells = row.iter().copied().map(&cell);
        quote!([#(#cells),*])
    });
    quote!(: [[#cell_type; #width]; #height] = [#(#rows),*])
}

/// A block's height is above those of the blocks that it jumps to, except where that would close a
/// circle or pass the limit.
fn heights(program: &Program) -> IdVec<BlockId, usize> {
    let jumps = |block: &Block| -> Vec<_> {
        block
            .steps()
            .filter_map(|step| if let Exit::Jump(target) = step.exit { Some(target.index()) } else { None })
            .collect()
    };
    let jumps: Vec<_> = program.blocks.iter().map(jumps).collect();
    let mut heights = vec![None; jumps.len()];
    for block in graph::components(&jumps).into_iter().flatten() {
        let above = jumps[block].iter().filter_map(|&target| heights[target]).map(|height: usize| height + 1);
        heights[block] = Some(above.filter(|&height| height <= CALL_DEPTH).max().unwrap_or(0));
    }
    heights.into_iter().flatten().collect()
}

impl Emitter<'_> {
    fn block(&self, id: BlockId, block: &Block) -> TokenStream {
        let (name, docs, default) = (function(id), self.docs(block), self.code(id, &block.default));
        let arms = block.arms.iter().map(|(terminals, code)| {
            let (pattern, code) = (self.pattern(terminals), self.code(id, code));
            quote!(#pattern => { #code })
        });
        let body = if block.arms.is_empty() {
            default
        } else {
            quote!(match self.token.kind { #(#arms)* _ => { #default } })
        };
        quote! {
            #docs
            #[inline]
            fn #name(&mut self) -> Step {
                #body
            }
        }
    }

    fn docs(&self, block: &Block) -> TokenStream {
        let Some(state) = block.state else { return TokenStream::new() };
        let items = self.compiled.automaton.core(state).kernel.iter();
        let mut lines: Vec<_> =
            items.map(|item| code(&self.compiled.bnf.item_text(item.production, item.dot))).collect();
        lines.dedup();
        if lines.len() > ITEMS_SHOWN {
            lines[ITEMS_SHOWN - 1] = format!("and {} more", lines.len() - (ITEMS_SHOWN - 1));
            lines.truncate(ITEMS_SHOWN);
        }
        doc(&lines.join("\n"))
    }

    fn pattern(&self, terminals: &[TerminalId]) -> TokenStream {
        let terminals = terminals.iter().map(|&terminal| self.names.token(terminal));
        quote!(#(#terminals)|*)
    }

    fn code(&self, block: BlockId, code: &Code) -> TokenStream {
        let branches = code.iter().map(|(condition, step)| {
            let (test, step) = (columns::condition(condition), self.step(block, step));
            match (condition.is_always(), code.len()) {
                (true, 1) => step,
                (true, _) => quote!({ #step }),
                (false, _) => quote!(if #test { #step } else),
            }
        });
        branches.collect()
    }

    fn step(&self, block: BlockId, step: &Step) -> TokenStream {
        // Popping, making a node and going on are one call.
        let (mut ops, mut node, mut inner) = (&step.ops[..], None, number(0));
        if let [rest @ .., Op::Node(kind)] = ops {
            (ops, node) = (rest, Some(&self.names.nodes[*kind]));
        }
        let is_routed = matches!(step.exit, Exit::Route(_));
        if let [rest @ .., Op::Pop(count)] = ops
            && (node.is_some() || is_routed)
        {
            (ops, inner) = (rest, number(*count));
        }
        let mut ops: TokenStream = ops.iter().map(|op| self.op(op)).collect();
        ops.extend(node.filter(|_| !is_routed).map(|node| quote!(self.node(#inner, N::#node);)));
        let exit = match step.exit {
            Exit::Jump(target) if self.heights[target] < self.heights[block] => {
                let function = function(target);
                quote!(self.#function())
            }
            Exit::Jump(target) => {
                let state = state(target);
                quote!(Ok(Go(#state)))
            }
            Exit::Shift(target) => {
                let state = state(target);
                quote!(Ok(Shift(#state)))
            }
            Exit::ShiftBy(fan) => {
                let fan = format_ident!("shift{}", fan.0);
                quote!(Ok(Shift(#fan(self.token.kind))))
            }
            Exit::Route(route) => match (node, number(route.0)) {
                (Some(node), route) => quote!(Ok(Go(self.reduce(#inner, N::#node, #route)))),
                (None, route) => quote!(Ok(Go(self.pass(#inner, #route)))),
            },
            Exit::Accept => quote!(Ok(Accept)),
            Exit::Reject => quote!(Ok(Reject)),
            Exit::Finish(_) => unreachable!("gotos are resolved before code is written"),
        };
        quote!(#ops #exit)
    }

    fn op(&self, op: &Op) -> TokenStream {
        match op {
            Op::Open(context, saves) => {
                let saves = saves.iter().map(|&slot| columns::slot(slot)).chain(std::iter::repeat(quote!(0)));
                let (context, saves) = (number(*context), saves.take(self.saved));
                quote!(self.open(#context, [#(#saves),*])?;)
            }
            Op::Assign(updates) => columns::assign(updates),
            Op::Require(condition) => {
                let condition = columns::condition(condition);
                quote!(if !(#condition) { return Ok(Reject); })
            }
            Op::Retag(terminal) => {
                let terminal = self.names.token(*terminal);
                quote!(self.token.kind = #terminal;)
            }
            &Op::Field(field, from, to) => {
                let (field, from) = (number(field), number(from));
                let to = to.map(number).map_or(quote!(None), |to| quote!(Some(#to)));
                quote!(self.field(#field, #from, #to);)
            }
            Op::Pop(count) => {
                let count = number(*count);
                quote!(self.pop(#count);)
            }
            Op::Node(node) => {
                let node = &self.names.nodes[*node];
                quote!(self.node(0, N::#node);)
            }
            Op::Announce(production) => {
                let production = number(production.0);
                quote!(self.announce(#production)?;)
            }
        }
    }

    fn fan(&self, id: FanId) -> TokenStream {
        let mut by_target: BTreeMap<BlockId, Vec<TerminalId>> = BTreeMap::new();
        for (terminal, target) in self.program.fans[id].iter().enumerate() {
            target.inspect(|&target| by_target.entry(target).or_default().push(TerminalId::new(terminal)));
        }
        let name = format_ident!("shift{}", id.0);
        let arms = by_target.iter().enumerate().map(|(index, (&target, terminals))| {
            let pattern = if index + 1 == by_target.len() { quote!(_) } else { self.pattern(terminals) };
            let state = state(target);
            quote!(#pattern => #state,)
        });
        quote! {
            #[inline]
            fn #name(kind: u16) -> State {
                match kind { #(#arms)* }
            }
        }
    }
}
