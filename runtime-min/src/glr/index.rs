//! A hash table, as `alloc` has none. It is emptied at every token, so that must cost nothing.

use alloc::{vec, vec::Vec};

/// Finds the number of an item that is stored elsewhere.
#[derive(Default)]
pub(super) struct Index {
    slots: Vec<Slot>,
    len: usize,
    /// A slot of another generation is free.
    generation: u64,
}

#[derive(Clone, Copy)]
struct Slot {
    generation: u64,
    hash: u32,
    item: u32,
}

const FREE: Slot = Slot { generation: u64::MAX, hash: 0, item: 0 };

#[inline]
pub(super) fn hash(words: impl IntoIterator<Item = u64>) -> u32 {
    let mix = |hash: u64, word: u64| (hash.rotate_left(29) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (words.into_iter().fold(0, mix) >> 32) as u32
}

impl Index {
    pub(super) fn clear(&mut self) {
        self.generation += 1;
        self.len = 0;
    }

    /// The slots in which an item with this hash may be, in order. One of them is free.
    fn probes(&self, hash: u32) -> impl Iterator<Item = usize> + use<> {
        let size = self.slots.len();
        (0..size).map(move |step| (hash as usize).wrapping_add(step) & (size - 1))
    }

    #[inline]
    pub(super) fn find(&self, hash: u32, is_it: impl Fn(usize) -> bool) -> Option<usize> {
        let slots = self.probes(hash).map(|at| self.slots[at]);
        let mut taken = slots.take_while(|slot| slot.generation == self.generation);
        taken.find(|slot| slot.hash == hash && is_it(slot.item as usize)).map(|slot| slot.item as usize)
    }

    pub(super) fn insert(&mut self, hash: u32, item: usize) {
        if 2 * self.len >= self.slots.len() {
            let (larger, generation) = (vec![FREE; (2 * self.slots.len()).max(32)], self.generation);
            let old = core::mem::replace(&mut self.slots, larger);
            old.into_iter().filter(|slot| slot.generation == generation).for_each(|slot| self.place(slot));
        }
        self.len += 1;
        self.place(Slot { generation: self.generation, hash, item: item as u32 });
    }

    fn place(&mut self, slot: Slot) {
        if let Some(free) = self.probes(slot.hash).find(|&at| self.slots[at].generation != self.generation) {
            self.slots[free] = slot;
        }
    }
}
