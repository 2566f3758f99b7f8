//! The skills of a vehicle, as a set that is quick to ask.

/// One bit for each skill that some task requires.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(in crate::solver) struct Skills(Box<[u64]>);

impl Skills {
    pub fn of(numbers: &[u32]) -> Self {
        let mut blocks = vec![0; numbers.iter().max().map_or(0, |&highest| highest as usize / 64 + 1)];
        for number in numbers {
            blocks[*number as usize / 64] |= 1 << (number % 64);
        }
        Self(blocks.into())
    }

    #[inline]
    pub fn include(&self, required: &[u32]) -> bool {
        let has = |number: &u32| self.0.get(*number as usize / 64).is_some_and(|block| block >> (number % 64) & 1 == 1);
        required.iter().all(has)
    }
}
