//! Production in words, and its examples.

use crate::kind::{About, Example};

pub(super) const ABOUT: About = About {
    name: "production",
    title: "Production",
    simple_rule: "lot-for-lot",
    pinned_whole: None,
    steps: &[],
    examples: &[
        Example {
            id: "one-line",
            question: "How large should each lot be on our one line?",
            name: "Valve plant, one line",
            description: "10 items share a line for 12 weeks. Each setup costs time and money.",
            generator: "production",
            seed: 3,
            options: &[("items", "10"), ("periods", "12"), ("utilisation", "0.7")],
        },
        Example {
            id: "three-lines",
            question: "Which line makes what, and when is overtime worth it?",
            name: "Valve plant, three lines",
            description: "24 items on three unlike lines, with overtime and opening stock.",
            generator: "production",
            seed: 1,
            options: &[
                ("items", "24"),
                ("periods", "13"),
                ("resources", "3"),
                ("utilisation", "1.05"),
                ("overtime", "yes"),
                ("opening-stock", "0.5"),
            ],
        },
        Example {
            id: "peak-season",
            question: "Before the peak, do we build stock or deliver late?",
            name: "Valve plant, peak season",
            description: "12 items over 20 weeks, with a peak that the line cannot keep up with.",
            generator: "production",
            seed: 1,
            options: &[
                ("items", "12"),
                ("periods", "20"),
                ("utilisation", "0.95"),
                ("season", "0.6"),
                ("backlog", "0.7"),
                ("overtime", "yes"),
            ],
        },
    ],
    template: Example {
        id: "production",
        question: "",
        name: "Production template",
        description: "",
        generator: "production",
        seed: 1,
        options: &[
            ("items", "3"),
            ("periods", "4"),
            ("resources", "2"),
            ("overtime", "yes"),
            ("backlog", "0.5"),
            ("opening-stock", "0.5"),
        ],
    },
};
