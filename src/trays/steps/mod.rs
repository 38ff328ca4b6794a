//! What can be done with a trays plan: stress it, plan cautiously, hand it over to reprocessing.

mod draws;
mod extra_copies;
mod hand_over;
mod stress;

use super::instance::Demand;
use super::{Instance, Plan};
use crate::engine::Random;
use crate::kind::Takes::{Number, OneOf, Whole};
use crate::kind::{Answer, Arguments, Offer, Parameter, Step, StepPlace};

pub(super) const STEPS: &[Step] = &[STRESS, CAUTIOUS, HAND_OVER];

const STRESS: Step = Step {
    name: "stress",
    title: "Stress",
    about: "Draws schedules 20 times as long as yours, in four ways, and counts the operations that \
        find a tray missing. Then it looks for the cheapest extra copies that reach your service level.",
    button: "Simulate",
    place: StepPlace::Risks,
    parameters: &[
        Parameter::new("service-level", Number(50.0, 100.0), "99", "Service level in %"),
        Parameter::new(
            "draw",
            OneOf(draws::NAMES),
            draws::NAMES[0],
            "Reach it with schedules drawn by",
        ),
        Parameter::new("runs", Whole(1, 100_000), "1000", "Runs"),
    ],
};

const CAUTIOUS: Step = Step {
    name: "cautious",
    title: "Cautious plan",
    about: "Adds a scenario that alters, adds or retires only a few of today's trays. The number of \
        copies may change for any tray.",
    button: "Plan cautiously",
    place: StepPlace::Compare,
    parameters: &[Parameter::new("changes", Whole(0, 100_000), "3", "The most trays to change")],
};

const HAND_OVER: Step = Step {
    name: "hand-over",
    title: "Plan the washing",
    about: "Makes a reprocessing instance of this plan: its trays are the devices, its copies the \
        stock, and the schedule the demand. It needs these figures from you.",
    button: "Make the instance",
    place: StepPlace::Plan,
    parameters: &[
        Parameter::new("trays-per-load", Number(1.0, 1e4), "", "Trays in one washer load"),
        Parameter::new("load-minutes", Number(0.0, 1e6), "", "Minutes for one load"),
        Parameter::new("load-cost", Number(0.0, 1e9), "", "Cost of one load"),
        Parameter::new("washer-minutes", Number(0.0, 1e9), "", "Minutes a day, all washers"),
        Parameter::new("pack-cost", Number(0.0, 1e9), "", "Cost to pack one tray"),
        Parameter::new("tray-price", Number(0.0, 1e9), "", "Price of a new, full tray"),
        Parameter::new("first-day", Whole(1, 4_000), "1", "Start at day number"),
        Parameter::new("days", Whole(1, 1_000), "20", "Days to plan"),
    ],
};

pub(super) fn take(
    instance: &Instance,
    plan: &Plan,
    step: &str,
    arguments: &Arguments,
    random: &mut Random,
) -> Result<Answer, String> {
    if step == CAUTIOUS.name {
        return cautious(instance, arguments.whole("changes"));
    }
    if instance.demand != Demand::Schedule || instance.surgeries.iter().all(|it| !it.is_scheduled())
    {
        return Err("this needs the operations of each day, in the table schedule".to_owned());
    }
    if step == STRESS.name {
        return stress::stress(instance, plan, arguments, random);
    }
    hand_over::hand_over(instance, plan, arguments)
}

fn cautious(instance: &Instance, changes: usize) -> Result<Answer, String> {
    if instance.today.is_none() {
        return Err(
            "a cautious plan needs today's trays: fill in current_contents and current_assignments"
                .to_owned(),
        );
    }
    let name = format!("At most {changes} changed");
    Ok(Answer::offering(Offer::Setting {
        name,
        column: "max_changed_trays",
        value: changes as f64,
    }))
}
