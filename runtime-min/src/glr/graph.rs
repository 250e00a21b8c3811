//! The graph-structured stack.
//!
//! Two stacks share a node only if their states and all that they know of their items are equal,
//! and two phrases share a pack only if their indentations and shapes are equal. So a set of
//! indentations is a set of packs, and no reading can borrow the columns of another.
//!
//! A reduction pops one symbol at a time, as a [`Task`], and equal tasks are one. A task at a node
//! of the present level waits there for links that are still to come. That alone deals with empty
//! rules and hidden left recursion.

use alloc::{collections::BTreeMap, vec::Vec};
use core::iter::successors;
use core::ops::Range;

use super::chain::Chain;
use super::index::{Index, hash};
use super::items::{Ahead, Items, Passed, canonical};
use super::packed::{Packed, Part, Parts, Piece};
use super::stack::Stack;
use super::tables::{Grammar, Symbol};
use crate::automaton::Action;
use crate::columns::Columns;
use crate::lex::Lexeme;
use crate::shape::Shape;

pub(super) type NodeId = u32;

/// The end of a list.
const NONE: u32 = u32::MAX;

pub(super) struct Graph<'a> {
    pub(super) grammar: Grammar<'a>,
    /// What lies below the graph. Its frames become nodes as reductions reach them.
    pub(super) base: Stack<'a>,
    pub(super) nodes: Vec<Node>,
    pub(super) links: Vec<Link>,
    pub(super) items: Items,
    pub(super) packed: Packed,
    /// The tokens since the fork.
    pub(super) tokens: Vec<Lexeme>,
    /// The nodes that the latest token was shifted to.
    pub(super) heads: Vec<NodeId>,
    /// The height of the base, plus the tokens shifted since the fork.
    pub(super) level: u32,
    /// `None` turns chains off.
    pub(super) chains: Option<BTreeMap<(NodeId, u32), Option<Chain>>>,
    /// Whether the caller wants more of an ambiguity than to know of it.
    pub(super) keeps_all: bool,
    /// How many frames of the base have become nodes.
    pub(super) borrowed: usize,
    // The rest is about one token.
    ahead: Ahead,
    node_index: Index,
    tasks: Vec<Task>,
    task_index: Index,
    work: Vec<Work>,
    shifts: Vec<(NodeId, u16)>,
    root: Option<Part>,
}

pub(super) struct Node {
    pub(super) state: u32,
    pub(super) level: u32,
    pub(super) items: Range<usize>,
    /// Whether it stands for the frame of the base whose index is its level.
    pub(super) is_frame: bool,
    /// Whether only one path leads down from it. It is known once its level is finished.
    pub(super) is_single: bool,
    latest_link: u32,
    latest_task: u32,
}

/// A symbol between two nodes.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) below: NodeId,
    pub(super) label: Part,
    pub(super) shape: Shape,
    earlier: u32,
}

/// A phrase that ends at the present level, and is popped down to a node.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Popped {
    pub(super) node: NodeId,
    pub(super) goal: Goal,
    pub(super) own: Columns,
    pub(super) shape: Shape,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// This many symbols of the production are left to pop.
    Pop { production: u32, left: u32 },
    /// The phrase is whole, and of this nonterminal.
    Goto(u32),
}

#[derive(Clone, Copy)]
struct Task {
    popped: Popped,
    /// The readings of what is popped.
    part: Part,
    /// The one before it that waits at the same node.
    earlier: u32,
}

enum Work {
    Visit(NodeId),
    Start(u32),
    Pop { task: u32, link: u32 },
}

/// What becomes of a token.
pub(super) enum Taken {
    Shifted,
    /// It is the end, and these are the readings of the input.
    Accepted(Part),
}

impl<'a> Graph<'a> {
    pub(super) fn new(grammar: Grammar<'a>, start: u16) -> Self {
        Self {
            grammar,
            base: Stack::new(grammar, start),
            nodes: Vec::new(),
            links: Vec::new(),
            items: Items::default(),
            packed: Packed::default(),
            tokens: Vec::new(),
            heads: Vec::new(),
            level: 0,
            chains: Some(BTreeMap::new()),
            keeps_all: grammar.has_longest(),
            borrowed: 0,
            ahead: Ahead::default(),
            node_index: Index::default(),
            tasks: Vec::new(),
            task_index: Index::default(),
            work: Vec::new(),
            shifts: Vec::new(),
            root: None,
        }
    }

    /// Starts afresh, from the top of the base.
    pub(super) fn fork(&mut self) {
        self.nodes.clear();
        self.links.clear();
        self.items.truncate(0);
        self.packed.clear();
        self.tokens.clear();
        self.chains.iter_mut().for_each(BTreeMap::clear);
        (self.level, self.borrowed) = (self.base.top() as u32, 0);
        let top = self.borrow(self.level);
        self.heads.clear();
        self.heads.push(top);
    }

    fn borrow(&mut self, frame: u32) -> NodeId {
        let (state, items, _) = self.base.frame(frame as usize);
        let items = self.items.extend(items);
        self.borrowed += 1;
        self.push(Node { level: frame, is_frame: true, is_single: true, ..Node::new(state, items) })
    }

    fn push(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() as NodeId - 1
    }

    /// Lets every stack take a token. If none can, the heads stay as they were.
    pub(super) fn take(&mut self, ahead: Ahead) -> Option<Taken> {
        let first_new = self.nodes.len();
        self.reduce(ahead);
        self.tokens.push(ahead.token);
        if let Some(root) = self.root {
            return Some(Taken::Accepted(root));
        }
        let first_head = self.nodes.len();
        self.node_index.clear();
        for index in 0..self.shifts.len() {
            let (node, kind) = self.shifts[index];
            let label = if ahead.token.is_made_up() { Piece::MadeUp(kind) } else { Piece::Token(kind) };
            if let Some(state) = self.pass(node, ahead.shifted_as(kind)) {
                self.link(state, self.level + 1, node, label.into(), Shape::of(ahead.spot));
            }
        }
        // The new heads are visited with the next token.
        self.work.clear();
        if first_head == self.nodes.len() {
            return None;
        }
        self.level += 1;
        self.heads.clear();
        self.heads.extend(first_head as NodeId..self.nodes.len() as NodeId);
        for node in first_new as NodeId..self.nodes.len() as NodeId {
            let is_single =
                self.only_link(node).is_some_and(|link| self.nodes[link.below as usize].is_single);
            self.nodes[node as usize].is_single |= is_single;
        }
        Some(Taken::Shifted)
    }

    /// Whether some stack would take a token as what it is, and not as a soft keyword's other kind.
    pub(super) fn would_take(&mut self, ahead: Ahead, as_any_kind: bool) -> bool {
        self.reduce(ahead);
        let shifts = core::mem::take(&mut self.shifts).into_iter();
        let mut shifts = shifts.filter(|&(_, kind)| as_any_kind || kind == ahead.token.kind);
        self.root.is_some() || shifts.any(|(node, kind)| self.pass(node, ahead.shifted_as(kind)).is_some())
    }

    /// Makes every reduction that a token allows, and lists the shifts.
    fn reduce(&mut self, ahead: Ahead) {
        (self.ahead, self.root) = (ahead, None);
        self.node_index.clear();
        self.task_index.clear();
        self.tasks.clear();
        self.shifts.clear();
        self.work.extend(self.heads.iter().copied().map(Work::Visit));
        while let Some(work) = self.work.pop() {
            match work {
                Work::Visit(node) => self.visit(node),
                Work::Start(task) => self.start(task),
                Work::Pop { task, link } => self.pop(task, link),
            }
        }
    }

    fn visit(&mut self, node: NodeId) {
        let (Node { state, items, .. }, token) = (&self.nodes[node as usize], self.ahead.token);
        let registers = &self.items.registers[items.clone()];
        for action in self.grammar.actions(*state, registers, token.kind, token.column) {
            match action {
                Action::Shift => self.shifts.push((node, token.kind)),
                Action::ShiftAs(kind) => self.shifts.push((node, kind)),
                Action::Refuse => {}
                Action::Reduce(production, register) => {
                    let left = self.grammar.shortcuts.reduction(production).len as u32;
                    let own = if left == 0 { Columns::ANY } else { canonical(registers[register as usize]) };
                    let popped =
                        Popped { node, goal: Goal::Pop { production, left }, own, shape: Shape::default() };
                    self.work.push(Work::Start(self.tasks.len() as u32));
                    self.tasks.push(Task { popped, part: Piece::Close(production).into(), earlier: NONE });
                }
            }
        }
    }

    fn start(&mut self, task: u32) {
        let Task { popped, part, .. } = self.tasks[task as usize];
        match popped.goal {
            Goal::Goto(head) => self.goto(popped, head, part),
            Goal::Pop { production, left: 0 } => self.finish(popped, production, Part::NOTHING, part),
            Goal::Pop { .. } => {
                self.reach_below(popped.node);
                let node = &mut self.nodes[popped.node as usize];
                if node.level == self.level {
                    self.tasks[task as usize].earlier = core::mem::replace(&mut node.latest_task, task);
                }
                let links = list(node.latest_link, |link| self.links[link as usize].earlier);
                self.work.extend(links.map(|link| Work::Pop { task, link }));
            }
        }
    }

    fn pop(&mut self, task: u32, link: u32) {
        let (Task { popped, part, .. }, link) = (&self.tasks[task as usize], &self.links[link as usize]);
        let (label, rest) = (link.label, *part);
        let popped = Popped { node: link.below, shape: link.shape.then(popped.shape), ..*popped };
        match popped.goal {
            Goal::Pop { production, left: 1 } => self.finish(popped, production, label, rest),
            Goal::Pop { production, left } => {
                let goal = Goal::Pop { production, left: left - 1 };
                self.share(Popped { goal, ..popped }, [Part::NOTHING, label, rest]);
            }
            Goal::Goto(_) => {}
        }
    }

    fn finish(&mut self, popped: Popped, production: u32, first: Part, rest: Part) {
        let parts = [Piece::Open(production).into(), first, rest];
        if !self.grammar.tables.accepts(production) {
            let goal = Goal::Goto(self.grammar.shortcuts.reduction(production).head);
            return self.share(
                Popped { goal, shape: self.grammar.finish(production, popped.shape), ..popped },
                parts,
            );
        }
        match self.root.and_then(Part::pack) {
            Some(root) => self.packed.add(root, parts),
            None => self.root = Some(self.packed.pack(parts, 0..self.level)),
        }
    }

    /// Adds readings to the task for a popped phrase, which is new or is already under way.
    pub(super) fn share(&mut self, popped: Popped, parts: Parts) {
        let (number, left) = match popped.goal {
            Goal::Pop { production, left } => (production, left),
            Goal::Goto(head) => (head, 0),
        };
        let own = (popped.own.low as u64).rotate_left(32) ^ popped.own.high as u64;
        let hash = hash([u64::from(number) << 32 | u64::from(left), own, popped.node.into()]);
        let known = self.task_index.find(hash, |task| self.tasks[task].popped == popped);
        match known.and_then(|task| self.tasks[task].part.pack()) {
            Some(pack) if self.keeps_all => self.packed.add(pack, parts),
            Some(pack) => self.packed.add_if_unambiguous(&self.grammar, pack, parts),
            None => {
                let part = self.packed.pack(parts, self.nodes[popped.node as usize].level..self.level);
                self.task_index.insert(hash, self.tasks.len());
                self.work.push(Work::Start(self.tasks.len() as u32));
                self.tasks.push(Task { popped, part, earlier: NONE });
            }
        }
    }

    fn goto(&mut self, popped: Popped, head: u32, phrase: Part) {
        let Popped { node, own, shape, .. } = popped;
        if !self.follow_chain(popped, head, phrase) {
            if let Some(state) = self.pass(node, Passed { symbol: Symbol::Nonterminal(head), own, shape }) {
                self.link(state, self.level, node, phrase, shape);
            }
        }
    }

    /// The target of a move. Its items are left in the mover.
    pub(super) fn pass(&mut self, node: NodeId, passed: Passed) -> Option<u32> {
        let Node { state, items, .. } = &self.nodes[node as usize];
        self.base.mover.pass(*state, self.items.view(items.clone()), passed, self.ahead)
    }

    /// Links the node for the latest move's target to the node that it came from.
    fn link(&mut self, state: u32, level: u32, below: NodeId, label: Part, shape: Shape) {
        let moved = self.base.mover.moved.all();
        let hash = moved.hash(state);
        let is_it = |node: &Node| node.state == state && self.items.view(node.items.clone()) == moved;
        let node = match self.node_index.find(hash, |node| is_it(&self.nodes[node])) {
            Some(node) => node as NodeId,
            None => {
                let items = self.items.extend(moved);
                let node = self.push(Node { level, ..Node::new(state, items) });
                self.node_index.insert(hash, node as usize);
                self.work.push(Work::Visit(node));
                node
            }
        };
        let link = self.add_link(node, below, label, shape);
        let waiting = list(self.nodes[node as usize].latest_task, |task| self.tasks[task as usize].earlier);
        self.work.extend(waiting.map(|task| Work::Pop { task, link }));
    }

    fn add_link(&mut self, node: NodeId, below: NodeId, label: Part, shape: Shape) -> u32 {
        let link = self.links.len() as u32;
        let earlier = core::mem::replace(&mut self.nodes[node as usize].latest_link, link);
        self.links.push(Link { below, label, shape, earlier });
        link
    }

    /// Gives a node that stands for a frame its link, if it has none yet.
    pub(super) fn reach_below(&mut self, node: NodeId) {
        if let Node { is_frame: true, latest_link: NONE, level: frame @ 1.., .. } = self.nodes[node as usize]
        {
            let (below, (label, shape)) = (self.borrow(frame - 1), self.base.symbol(frame as usize));
            self.add_link(node, below, label, shape);
        }
    }

    /// The link that a node was made for. It leads to an older node, and so into no cycle.
    pub(super) fn first_link(&self, node: NodeId) -> Option<Link> {
        let links = list(self.nodes[node as usize].latest_link, |link| self.links[link as usize].earlier);
        links.last().map(|link| self.links[link as usize])
    }

    pub(super) fn only_link(&self, node: NodeId) -> Option<Link> {
        self.links
            .get(self.nodes[node as usize].latest_link as usize)
            .copied()
            .filter(|link| link.earlier == NONE)
    }
}

impl Node {
    fn new(state: u32, items: Range<usize>) -> Self {
        Self {
            state,
            level: 0,
            items,
            is_frame: false,
            is_single: false,
            latest_link: NONE,
            latest_task: NONE,
        }
    }
}

fn list(latest: u32, earlier: impl Fn(u32) -> u32) -> impl Iterator<Item = u32> {
    let some = |index| (index != NONE).then_some(index);
    successors(some(latest), move |&index| some(earlier(index)))
}
