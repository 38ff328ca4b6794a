//! Reprocessing in words, and its examples.

use crate::kind::{About, Example};

pub(super) const ABOUT: About = About {
    name: "reprocessing",
    title: "Sterile services",
    simple_rule: "first-come",
    pinned_whole: None,
    steps: &[],
    examples: &[
        Example {
            id: "hospital-week",
            question: "What do we wash, how do we pack it, and what do we buy?",
            name: "District hospital, one week",
            description: "20 devices, three washer programmes and 21 shifts.",
            generator: "reprocessing",
            seed: 2,
            options: &[("devices", "20"), ("load-factor", "1.2"), ("reserve", "0")],
        },
        Example {
            id: "over-the-weekend",
            question: "What can we wash ahead at the weekend before it expires?",
            name: "General hospital, Thursday to Wednesday",
            description: "40 devices with uneven demand, and two quiet days in the middle.",
            generator: "reprocessing",
            seed: 1,
            options: &[("devices", "40"), ("start-day", "thu"), ("variation", "0.3")],
        },
        Example {
            id: "tight-washers",
            question: "With too little washer time, which devices do we buy instead?",
            name: "University hospital, tight washers",
            description: "100 devices, with a fifth of the washer time kept for emergencies.",
            generator: "reprocessing",
            seed: 1,
            options: &[("devices", "100"), ("reserve", "0.2"), ("return-rate", "0.98")],
        },
    ],
    template: Example {
        id: "reprocessing",
        question: "",
        name: "Reprocessing template",
        description: "",
        generator: "reprocessing",
        seed: 1,
        options: &[("devices", "3"), ("periods", "6")],
    },
};
