//! The rule that savings are quoted against. Needs are taken in the order in which they are due.
//! Each goes into its own period if there is room, else earlier, else later, else it is bought.

use super::needs::{longest_way_up, urgencies};
use super::sequences::{MachineSequences, Stop};
use super::staged::plain_mrp;
use crate::factory::model::Link;
use crate::factory::model::Purchase;
use crate::sequencing::Instance;
use crate::sequencing::instance::Machine;

struct Loading<'a> {
    instance: &'a Instance,
    sequences: MachineSequences,
    /// By resource and period.
    room: Vec<Vec<f64>>,
    /// By good and period: what the lots so far make, less what they use.
    gains: Vec<Vec<f64>>,
    /// By operation, the longest changeover to it.
    setup_times: Vec<f64>,
}

/// Where the plant has further rules, the lots are those of plain MRP.
pub fn sequences(instance: &Instance) -> MachineSequences {
    covering(instance, 1)
}

/// The same, but each lot of a plain plant is for the needs of so many periods.
pub fn covering(instance: &Instance, span: usize) -> MachineSequences {
    let mut sequences =
        if instance.is_plain() { loaded(instance, span) } else { plain_mrp(instance) };
    put_in_order(instance, &mut sequences);
    sequences.maintained(instance, instance.settings.repeats_lots)
}

fn loaded(instance: &Instance, span: usize) -> MachineSequences {
    let periods = instance.periods.len();
    let room = instance.machines.iter().map(|it| usable_times(instance, it)).collect();
    let gains = vec![vec![0.0; periods]; instance.items.len()];
    let setup_times =
        (0..instance.operations.len()).map(|at| instance.longest_changeover(at)).collect();
    let mut loading = Loading {
        instance,
        sequences: MachineSequences::empty(instance),
        room,
        gains,
        setup_times,
    };
    for at in 0..instance.operations.len() {
        instance
            .lot_pins(at)
            .filter(|pin| pin.1 > 0.0)
            .for_each(|(period, pin)| loading.make(at, period, pin));
    }
    for (at, good) in instance.items.iter().enumerate() {
        good.purchase_pins().for_each(|(period, pin)| loading.buy(at, period, pin));
    }
    let (levels, mut goods) =
        (longest_way_up(instance, vec![1.0; instance.items.len()]), instance.parents_first.clone());
    goods.sort_by_key(|&at| levels[at] as usize);
    for level in goods.chunk_by(|&a, &b| levels[a] == levels[b]) {
        let mut stocks: Vec<f64> =
            level.iter().map(|&at| instance.items[at].initial_stock).collect();
        for period in 0..periods {
            for (&at, stock) in level.iter().zip(&mut stocks) {
                let good = &instance.items[at];
                *stock +=
                    good.receipts[period] - good.requirement(period) + loading.gains[at][period];
                if *stock < -1e-9 {
                    // The items' turns are spread over the span.
                    let end = periods.min(period + span - (period + at) % span);
                    let later =
                        (period + 1..end).map(|it| good.requirement(it) - good.receipts[it]);
                    *stock += loading.cover(at, period, later.sum::<f64>().max(0.0) - *stock);
                }
            }
        }
    }
    loading.sequences
}

/// Less the time for one maintenance, since it may fall due in any period.
fn usable_times(instance: &Instance, resource: &Machine) -> Vec<f64> {
    let setup = resource
        .operations
        .iter()
        .map(|&at| instance.operations[at].setup.time)
        .fold(0.0, f64::max);
    let reserve = resource.maintenance.map_or(0.0, |it| {
        it.time * (it.wear_limit / it.restores).ceil() + if it.keeps_setup { 0.0 } else { setup }
    });
    resource.capacity.iter().map(|time| time - reserve).collect()
}

/// Components first, and else the item that is set up and then the cheapest to change to.
pub fn put_in_order(instance: &Instance, sequences: &mut MachineSequences) {
    let urgencies = instance.has_waits().then(|| urgencies(instance));
    for (resource, shifts) in instance.machines.iter().zip(&mut sequences.shifts) {
        let mut setup = resource.first_setup;
        for (period, shift) in shifts.iter_mut().enumerate() {
            for next in 0..shift.len() {
                let rank = |stop: &Stop| {
                    let Some(operation) = stop.operation.map(|at| &instance.operations[at]) else {
                        return [0.0; 3];
                    };
                    let lead = stop.lead(instance, resource, setup);
                    [urgencies.as_ref().map_or(0.0, |it| -it[operation.good]), lead.cost, lead.time]
                };
                let ranks = (next..shift.len()).map(|at| (rank(&shift[at]), at));
                let best =
                    ranks.reduce(|a, b| if b.0 < a.0 { b } else { a }).map_or(next, |it| it.1);
                shift.swap(next, best);
                setup = shift[next].operation;
            }
            follow_position_pins(instance, period, shift, |stop| stop.operation);
            setup = setup.filter(|_| resource.carries_setups);
        }
    }
}

/// Those with a pinned position change places until they are in its order.
pub fn follow_position_pins<T: Copy>(
    instance: &Instance,
    period: usize,
    entries: &mut [T],
    operation: impl Fn(&T) -> Option<usize>,
) {
    let pin =
        |entry: &T| instance.operations[operation(entry)?].position_pins.get(&period).copied();
    let (places, mut pinned): (Vec<usize>, Vec<(f64, T)>) = entries
        .iter()
        .enumerate()
        .filter_map(|(at, entry)| Some((at, (pin(entry)?, *entry))))
        .unzip();
    pinned.sort_by(|a, b| a.0.total_cmp(&b.0));
    places.into_iter().zip(pinned).for_each(|(at, (_, entry))| entries[at] = entry);
}

impl Loading<'_> {
    /// Returns what it made or bought, which may be more than the need or less.
    fn cover(&mut self, at: usize, due: usize, need: f64) -> f64 {
        let (instance, good) = (self.instance, &self.instance.items[at]);
        let need = good.at_least(need);
        let mut open = need;
        for period in (0..=due).rev() {
            while let Some((operation, quantity)) =
                (open > 1e-9).then(|| self.best_lot(at, period, open)).flatten()
            {
                self.make(operation, period, quantity);
                open -= quantity;
            }
        }
        if open <= 1e-9 || instance.may_be_late(good, due) {
            return need - open;
        }
        if good.price().is_some() && instance.purchase_pin(at, due).is_none() {
            self.buy(at, due, open);
        } else if let Some(&operation) =
            instance.operations_of[at].iter().find(|&&it| instance.lot_pin(it, due).is_none())
        {
            self.make(operation, due, open.max(instance.operations[operation].min_run));
        }
        need
    }

    /// The operation that makes the most of it, and of those the cheapest.
    fn best_lot(&self, good: usize, period: usize, need: f64) -> Option<(usize, f64)> {
        let instance = self.instance;
        let lot = |&at: &usize| {
            let (operation, settings) = (&instance.operations[at], &instance.settings);
            let shift = &self.sequences.shifts[operation.resource][period];
            let is_running = shift.iter().any(|stop| stop.operation == Some(at));
            let has_place =
                is_running || shift.len() < settings.most_lots.min(settings.most_changeovers);
            let room = self.room[operation.resource][period]
                - if is_running { 0.0 } else { self.setup_times[at] };
            let fits = room / self.unit_time(at);
            let fits = if instance.items[good].is_whole() { (fits + 1e-9).floor() } else { fits };
            let least = if is_running { 0.0 } else { operation.min_run };
            let least = if instance.items[good].is_whole() { least.ceil() } else { least };
            let cost =
                operation.unit_cost * need + if is_running { 0.0 } else { operation.setup.cost };
            (has_place && fits >= least.max(1e-6) && instance.lot_pin(at, period).is_none())
                .then(|| ((need.min(fits), -cost), at, need.max(least).min(fits)))
        };
        let best = instance.operations_of[good]
            .iter()
            .filter_map(lot)
            .reduce(|a, b| if b.0 > a.0 { b } else { a });
        best.map(|(_, operation, quantity)| (operation, quantity))
    }

    /// With its share of the maintenance.
    fn unit_time(&self, at: usize) -> f64 {
        let operation = &self.instance.operations[at];
        let per_wear = self.instance.machines[operation.resource].maintenance.map_or(0.0, |it| {
            it.time / it.restores
                + if it.keeps_setup { 0.0 } else { operation.setup.time / it.wear_limit }
        });
        operation.unit_time + operation.wear * per_wear
    }

    fn make(&mut self, at: usize, period: usize, quantity: f64) {
        let (operation, setup_time) = (&self.instance.operations[at], self.setup_times[at]);
        self.room[operation.resource][period] -= self.unit_time(at) * quantity;
        let shift = &mut self.sequences.shifts[operation.resource][period];
        match shift.iter_mut().find(|stop| stop.operation == Some(at)) {
            Some(stop) => stop.quantity += quantity,
            None => {
                shift.push(Stop::run(at, quantity));
                self.room[operation.resource][period] -= setup_time;
            }
        }
        self.gains[operation.good][period] += quantity;
        for &Link { item: component, quantity: each, .. } in
            &self.instance.items[operation.good].components
        {
            self.gains[component][period] -= each * quantity;
        }
    }

    fn buy(&mut self, item: usize, period: usize, quantity: f64) {
        self.gains[item][period] += quantity;
        self.sequences.purchases.push(Purchase { item, period, quantity });
    }
}
