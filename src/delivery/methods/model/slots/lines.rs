//! The slots of one line: their setups, changeovers and minimum runs.

use super::{Freedom, LinePosition, Slots};
use crate::engine::linear::{Terms, Variable, scaled};

impl Slots<'_> {
    pub(super) fn add_line(&mut self, line: usize, freedoms: &[Freedom]) {
        let (book, instance, resource) =
            (self.book, self.book.instance, &self.book.instance.resources[line]);
        let (initial, mut free, mut owed) =
            (self.model.add_continuous("initial", 0.0, 1.0), Terms::new(), None);
        self.model.fix(initial, 1.0);
        let (mut before, mut lots) = (
            vec![(resource.initial_setup, initial, None)],
            vec![Terms::new(); instance.operations.len()],
        );
        for freedom in freedoms {
            let made_here = freedom.orders.iter().filter_map(|&order| {
                Some((order, instance.operation_of(book.orders[order].item, line)?))
            });
            let mut states: Vec<Option<usize>> = match freedom.fixed {
                Some(operation) => vec![Some(operation)],
                None => made_here
                    .clone()
                    .map(|it| Some(it.1))
                    .chain(before.iter().map(|it| it.0))
                    .collect(),
            };
            states.sort_unstable();
            states.dedup();
            let mut slot = LinePosition {
                line,
                start: self.model.add_continuous("start", 0.0, book.line_ends[line]),
                setups: Vec::new(),
                runs: Vec::new(),
            };
            let mut made = Vec::new();
            for state in states {
                let (setup, item) = (
                    self.model.add_integer("setup", 0.0, 1.0),
                    state.map(|at| &instance.items[instance.operations[at].item]),
                );
                let surplus =
                    state.zip(item).filter(|(_, item)| item.min_run > 0.0).map(|(at, item)| {
                        let surplus = self.model.add_variable(
                            "surplus",
                            instance.operations[at].unit_cost,
                            item.min_run.ceil(),
                            item.is_whole,
                        );
                        self.model.at_most(
                            "needs_setup",
                            [(surplus, 1.0), (setup, -item.min_run.ceil())],
                            0.0,
                        );
                        made.push((at, surplus));
                        surplus
                    });
                slot.setups.push((state, setup, surplus));
            }
            let changes = self.add_changeovers(&before, &slot, std::mem::take(&mut free));
            let mut served = Vec::new();
            for (order, at) in made_here {
                let Some(&(_, setup, _)) = slot.setups.iter().find(|it| it.0 == Some(at)) else {
                    continue;
                };
                let (wanted, serves) = (
                    book.orders[order],
                    if freedom.fixed.is_some() {
                        setup
                    } else {
                        self.model.add_integer("serves", 0.0, 1.0)
                    },
                );
                let units = self.model.add_variable(
                    "run",
                    instance.operations[at].unit_cost,
                    wanted.units,
                    instance.items[wanted.item].is_whole,
                );
                self.model.at_most("needs_setup", [(serves, 1.0), (setup, -1.0)], 0.0);
                let link = vec![(units, 1.0), (serves, -wanted.units)];
                if instance.settings.splits_orders {
                    self.model.at_most("serves", link, 0.0)
                } else {
                    self.model.equal("serves", link, 0.0)
                }
                slot.runs.push((order, units));
                made.push((at, units));
                served.push((order, serves));
            }
            made.iter().for_each(|&(at, units)| lots[at].push((units, 1.0)));
            let end = self.model.add_continuous("end", 0.0, book.line_ends[line]);
            self.model.equal(
                "length",
                made.iter()
                    .map(|&(at, units)| (units, instance.operations[at].unit_time))
                    .chain([(slot.start, 1.0), (end, -1.0)]),
                0.0,
            );
            served
                .into_iter()
                .for_each(|(order, serves)| self.tie_to_vehicle(order, serves, [slot.start, end]));
            owed = self.add_minimum_runs(owed, changes, made.into_iter().map(|it| it.1));
            (before, free) = (slot.setups.clone(), vec![(end, 1.0)]);
            self.slots.push(slot);
        }
        owed.into_iter().for_each(|owed| self.model.fix(owed, 0.0));
        if let Some(cost) = instance.factory.resources[line].overtime_cost {
            let most = book.line_ends[line] - resource.capacity[0];
            let overtime = (self.model.add_continuous("overtime", cost, most), -1.0);
            self.model.at_most(
                "overtime",
                free.into_iter().chain([overtime]),
                resource.capacity[0],
            );
        }
        for &at in &resource.operations {
            instance
                .lot_pin(at, 0)
                .into_iter()
                .for_each(|units| self.model.equal("pin", std::mem::take(&mut lots[at]), units));
        }
    }

    /// The setup flows from slot to slot. Returns each changeover with the minimum run it asks for.
    fn add_changeovers(
        &mut self,
        before: &[(Option<usize>, Variable, Option<Variable>)],
        slot: &LinePosition,
        mut free: Terms,
    ) -> Terms {
        let (instance, mut changes) = (self.book.instance, Terms::new());
        let mut arriving: Vec<Terms> = slot.setups.iter().map(|it| vec![(it.1, -1.0)]).collect();
        for &(from, was, _) in before {
            let mut leaving = vec![(was, -1.0)];
            for (&(to, ..), arriving) in slot
                .setups
                .iter()
                .zip(&mut arriving)
                .filter(|(it, _)| it.0.is_some() || from.is_none())
            {
                let changeover = to.map(|to| instance.changeover(from, to)).unwrap_or_default();
                let change = self.model.add_continuous("change", changeover.cost, 1.0);
                leaving.push((change, 1.0));
                arriving.push((change, 1.0));
                free.push((change, changeover.time));
                changes.extend(
                    to.filter(|_| from != to)
                        .map(|at| (change, instance.items[instance.operations[at].item].min_run)),
                );
            }
            self.model.equal("leaves", leaving, 0.0);
        }
        arriving.into_iter().for_each(|terms| self.model.equal("arrives", terms, 0.0));
        self.model.at_most("in_turn", free.into_iter().chain([(slot.start, -1.0)]), 0.0);
        changes
    }

    /// Returns what the lot still lacks after this slot. None may lack at a changeover.
    fn add_minimum_runs(
        &mut self,
        owed: Option<Variable>,
        changes: Terms,
        made: impl Iterator<Item = Variable>,
    ) -> Option<Variable> {
        let largest =
            Some(self.book.instance.items.iter().map(|it| it.min_run).fold(0.0, f64::max))
                .filter(|&it| it > 0.0)?;
        let still = self.model.add_continuous("owed", 0.0, largest);
        self.model.at_most(
            "lot_is_whole",
            scaled(owed, 1.0).chain(scaled(changes.iter().map(|it| it.0), largest)),
            largest,
        );
        self.model.at_most(
            "owed",
            scaled(owed, 1.0).chain(changes).chain(scaled(made.chain([still]), -1.0)),
            0.0,
        );
        Some(still)
    }
}
