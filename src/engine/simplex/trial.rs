//! Changes to an LP that can be taken back in the time that they took.

use super::{Lp, NOT_BASIC, State};

#[derive(Clone, Default)]
pub(super) struct Trial {
    pub is_open: bool,
    /// Variables as they were before each change.
    before: Vec<(usize, State)>,
    /// Places with the variable that a pivot took from them.
    pub left: Vec<(usize, usize)>,
    objective: f64,
    etas: usize,
    was_renewed: bool,
}

impl Trial {
    #[inline]
    pub fn edit<'a>(&mut self, states: &'a mut [State], at: usize) -> &'a mut State {
        let state = &mut states[at];
        if self.is_open && !self.was_renewed {
            self.before.push((at, *state));
        }
        state
    }

    /// Whether a renewal, which makes it slow to take back, no longer matters.
    pub fn is_long(&self, variables: usize) -> bool {
        self.is_open && (self.was_renewed || self.before.len() > 20_000 + 8 * variables)
    }

    /// Before a renewal, which changes every variable.
    pub fn keep_all(&mut self, states: &[State]) {
        if self.is_open && !std::mem::replace(&mut self.was_renewed, true) {
            self.before.extend(states.iter().copied().enumerate());
        }
    }
}

impl Lp {
    /// The LP must be solved. Trials do not nest.
    pub fn begin_trial(&mut self) {
        if self.lu.is_worn() {
            self.refactorize();
            self.solve(f64::INFINITY, 50);
        }
        let trial = &mut self.trial;
        trial.before.clear();
        trial.left.clear();
        (trial.is_open, trial.was_renewed) = (true, false);
        (trial.objective, trial.etas) = (self.objective, self.lu.eta_count());
    }

    pub fn keep_trial(&mut self) {
        self.trial.is_open = false;
    }

    pub fn undo_trial(&mut self) {
        self.trial.is_open = false;
        self.lu.steps += 10 + self.trial.before.len() as u64;
        for &(at, state) in self.trial.before.iter().rev() {
            self.states[at] = state;
        }
        if self.trial.was_renewed {
            self.basic =
                (0..self.states.len()).filter(|&at| self.states[at].place != NOT_BASIC).collect();
            return self.refactorize();
        }
        for &(place, variable) in self.trial.left.iter().rev() {
            self.basic[place] = variable;
        }
        self.lu.truncate(self.trial.etas);
        self.pending.drain_into(&mut self.pivot_column);
        self.suspects.0.fill(0);
        self.objective = self.trial.objective;
    }
}
