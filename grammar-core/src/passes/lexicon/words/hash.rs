//! Searches for a hash that gives each listed word a slot of its own.

use super::Key;

/// Up to this many slots, it pays to leave most of them empty and save the second look-up.
const MOST_SLOTS_AT_ONCE: usize = 512;
const TRIES: usize = 2000;

/// The slot of a key is the top bits of a sum of products. Among many keys some would always share
/// one, so then the bits below pick a group, whose keys are all moved by one number.
#[derive(Debug)]
pub(crate) struct PerfectHash {
    pub multipliers: [u64; 2],
    /// There are two to this power of slots.
    pub bits: u32,
    /// What the slots of each group are moved by. There is none for few keys.
    pub moves: Vec<u32>,
}

impl PerfectHash {
    pub fn new(keys: &[Key]) -> Option<Self> {
        let sparse = (keys.len().pow(2) / 8).max(2 * keys.len()).max(2).next_power_of_two();
        let dense = (keys.len() + keys.len() / 4).next_power_of_two();
        let (slots, groups) =
            if sparse <= MOST_SLOTS_AT_ONCE { (sparse, 0) } else { (dense, dense / 2) };
        // A fixed sequence, so that a grammar always gives the same code.
        let mut seed = 0_u64;
        let mut draw = || {
            seed = seed.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(0x1405_7b7e_f767_814f);
            (seed ^ seed >> 29) | 1
        };
        (0..TRIES).find_map(|_| {
            let hash =
                Self { multipliers: [draw(), draw()], bits: slots.ilog2(), moves: vec![0; groups] };
            hash.fitted(keys)
        })
    }

    pub fn slot(&self, key: Key) -> usize {
        let (slot, group) = self.slot_and_group(key);
        slot ^ self.moves.get(group).map_or(0, |&by| by as usize)
    }

    fn slot_and_group(&self, [low, high]: Key) -> (usize, usize) {
        let sum = low
            .wrapping_mul(self.multipliers[0])
            .wrapping_add(high.wrapping_mul(self.multipliers[1]));
        let group = (sum >> (65 - 2 * self.bits)) as usize % self.moves.len().max(1);
        ((sum >> (64 - self.bits)) as usize, group)
    }

    /// Moves each group, the largest first, to where all its slots are free.
    fn fitted(mut self, keys: &[Key]) -> Option<Self> {
        let mut groups = vec![Vec::new(); self.moves.len().max(1)];
        for &key in keys {
            let (slot, group) = self.slot_and_group(key);
            if groups[group].contains(&slot) {
                return None;
            }
            groups[group].push(slot);
        }
        let mut is_taken = vec![false; 1 << self.bits];
        let largest = groups.iter().map(Vec::len).max().unwrap_or(0);
        for size in (1..=largest).rev() {
            for (group, by) in self.moves.iter_mut().enumerate() {
                let slots = &groups[group];
                if slots.len() != size {
                    continue;
                }
                let free =
                    (0..is_taken.len()).find(|by| slots.iter().all(|slot| !is_taken[slot ^ by]))?;
                slots.iter().for_each(|slot| is_taken[slot ^ free] = true);
                *by = free as u32;
            }
        }
        Some(self)
    }
}
