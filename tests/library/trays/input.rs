//! Case logs, and the rules for the input.

use super::*;
use lotwise::internal::mapping_step;
use lotwise::{Error, InputFile, Instance, Mapping};

/// The tables of the two surgeries as CSV files, with this schedule.
fn files(name: &str, schedule: &str) -> Vec<InputFile> {
    let tables = read(&two_surgeries()).to_csv().into_iter();
    let kept = tables.filter(|(name, _)| {
        ["settings", "instruments", "needs"].iter().any(|it| name.starts_with(it))
    });
    kept.map(|(name, text)| InputFile::new(&name, text))
        .chain([InputFile::new(name, schedule)])
        .collect()
}

fn days(instance: &Instance) -> Vec<String> {
    let data = parse(&instance.to_json());
    rows(&data, "schedule").iter().map(|row| row["day"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_case_log_is_a_schedule_whatever_its_times_and_spellings() {
    let log = "Case,Date,CPT code,CPT desc,Minutes\n\
        1,2026-03-02 08:00,49505,Hernia,61\n2,2026-03-02 10:30,49505,hernia ,75\n\
        3,03 Mar 2026,11100,biopsy,20\n4,2026-03-03,11100,biopsy,25\n";
    let instance = lotwise::read(&files("export.csv", log)).unwrap();
    assert_eq!(days(&instance), ["2026-03-02", "2026-03-02", "2026-03-03", "2026-03-03"]);
    assert_eq!(solve(&instance, "auto", 300).cost(), Some(1_042.0));
}

#[test]
fn a_log_with_other_headings_is_read_through_a_mapping() {
    let files = files("export.csv", "When,What,Room\n2026-03-02,hernia,1\n2026-03-02,hernia,2\n");
    assert!(lotwise::read(&files).unwrap_err().to_string().contains("export.csv"));
    let mut mapping = parse(&mapping_step::suggest(&files, &Mapping::default()).unwrap());
    let proposed = mapping["tables"]["schedule"].to_string();
    assert!(
        !proposed.contains("\"value\":\"day\"") && !proposed.contains("\"value\":\"surgery\""),
        "{proposed}"
    );
    mapping["tables"]["schedule"] = json!({"sheet": "export", "columns": {"day": {"column": "When"}, "surgery": {"column": "What"}}});
    let mapping = Mapping::from_json(&InputFile::new("mapping.json", mapping.to_string())).unwrap();
    assert_eq!(
        solve(&lotwise::read_with(&files, &mapping).unwrap(), "auto", 300).cost(),
        Some(994.0)
    );
}

#[test]
fn what_could_be_misread_is_asked() {
    for (schedule, words) in [
        ("day,surgery,wie oft\nMon,hernia,2\nTue,biopsy,2\n", "\"wie oft\" may be it"),
        ("day,surgery,room,n ops\nMon,hernia,1,2\nMon,hernia,2,2\n", "\"n ops\" may be it"),
        ("day,surgery\n03/04/2026,hernia\n", "is ambiguous"),
        ("day,surgery,count\nMon,hernia,2\nTue,biopsy,\n", "count is missing"),
    ] {
        let error = lotwise::read(&files("schedule.csv", schedule)).unwrap_err().to_string();
        assert!(error.contains(words) && error.contains("schedule.csv"), "{error}");
    }
}

#[test]
fn a_surgery_is_one_however_a_spreadsheet_spells_it() {
    let mut files = files("schedule.csv", "day,surgery,count\nMon,hernia,1\nmon,Hernia,1\n");
    files[2] = InputFile::new(
        "needs.csv",
        "surgery,instrument,quantity\nHernia,scalpel,1\nhernia,clamp,1\n",
    );
    assert_eq!(solve(&lotwise::read(&files).unwrap(), "auto", 300).cost(), Some(994.0));
}

#[test]
fn each_rule_for_the_input_names_its_cell() {
    let (plain, today) = (two_surgeries(), with_todays_trays(&two_surgeries()));
    let peaks = |peak: u8| table("surgery operations daily_peak", json!([["hernia", 2, peak]]));
    let no_schedule = with(&plain, "/schedule", json!([]));
    for (instance, table, column) in [
        (set(&plain, "owning_costs", "year"), "settings", "owning_costs"),
        (set(&plain, "max_changed_trays", 1), "settings", "max_changed_trays"),
        (set(&plain, "max_weight", 11.3), "settings", "max_weight"),
        (set(&plain, "max_volume", 1), "settings", "max_volume"),
        (with(&plain, "/peaks", peaks(1)), "peaks", "surgery"),
        (with(&no_schedule, "/peaks", peaks(3)), "peaks", "daily_peak"),
        (with(&no_schedule, "/peaks", peaks(0)), "peaks", "daily_peak"),
        (with(&plain, "/schedule/0/surgery", json!("herna")), "schedule", "surgery"),
        (with(&plain, "/schedule/0/count", json!(1e6)), "schedule", "count"),
        (with(&plain, "/needs/0/quantity", json!(1_001)), "needs", "quantity"),
        (with(&plain, "/needs/0/use_share", json!(20)), "needs", "use_share"),
        (with(&today, "/current_assignments", json!([])), "current_trays", "tray"),
        (
            with(&today, "/pins", json!([{"decision": "tray", "tray": "knee", "quantity": 1}])),
            "pins",
            "tray",
        ),
        (
            with(&today, "/pins", json!([{"decision": "content", "tray": "knee", "quantity": 1}])),
            "pins",
            "instrument",
        ),
    ] {
        let found = errors(instance.to_string());
        assert_eq!(
            (found.len(), found[0].table.as_deref(), found[0].column.as_deref()),
            (1, Some(table), Some(column)),
            "{found:?}"
        );
    }
}

#[test]
fn an_instance_too_large_for_memory_is_refused() {
    let mut instance = set(&two_surgeries(), "max_instruments", 1);
    for at in 0..200 {
        push(
            &mut instance,
            "instruments",
            json!({"instrument": at, "ownership_cost": 0, "sterilization_cost": 1}),
        );
        push(
            &mut instance,
            "needs",
            json!({"surgery": "hernia", "instrument": at, "quantity": 1_000}),
        );
    }
    assert!(
        matches!(read_bytes(instance.to_string()), Err(Error::Input(errors)) if errors[0].cause.contains("limit"))
    );
}

#[test]
fn a_plain_instance_is_written_with_only_its_own_tables() {
    assert_eq!(parse(&read(&two_surgeries()).to_json()), two_surgeries());
}

#[test]
fn a_procedure_called_total_is_no_sum() {
    let log = "date,procedure\n2026-03-02,Total hip replacement\n2026-03-02,Total hip replacement\n2026-03-03,Gastrectomy total\n";
    let mut files = files("log.csv", log);
    let needs = "surgery,instrument,quantity\nGastrectomy total,clamp,1\nTotal hip replacement,scalpel,1\nTotal hip replacement,clamp,2\n";
    files[2] = InputFile::new("needs.csv", needs);
    let lengths = |files: &[InputFile]| {
        let data = parse(&lotwise::read(files).unwrap().to_json());
        ["needs", "schedule"].map(|table| rows(&data, table).len())
    };
    assert_eq!(lengths(&files), [3, 3]);
    let hip = "Total hip replacement";
    let counted = format!("day,surgery,count\nMon,{hip},1\nTue,{hip},1\nWed,{hip},2\nTotal,,4\n");
    files[3] = InputFile::new("schedule.csv", counted);
    files[2] = InputFile::new("needs.csv", format!("{needs}Hip total,,4\n"));
    assert_eq!(lengths(&files), [3, 3]);
}

#[test]
fn a_procedure_without_needs_is_reported_once_however_often_it_is_done() {
    let log = format!("date,procedure\n{}", "2026-03-02,cataract\n2026-03-02,hernia\n".repeat(50));
    let Err(Error::Input(errors)) = lotwise::read(&files("log.csv", &log)) else {
        panic!("it was read")
    };
    assert_eq!((errors.len(), errors[0].row), (1, Some(2)));
}

#[test]
fn settings_without_a_value_do_not_hide_the_separator() {
    for empty in ["", " ", "\"\"", " \"\" "] {
        let mut files = files("schedule.csv", "day,surgery,count\nMon,hernia,2\n");
        let given = "tray_cost,1\ntray_sterilization_cost,0\nhandling_cost,0\ntray_type_cost,0\nmax_instruments,9";
        files[0] =
            InputFile::new("settings.csv", format!("setting,value\n{given}\nmax_weight,{empty}\n"));
        assert_eq!(
            parse(&lotwise::read(&files).unwrap().to_json())["settings"]["max_instruments"],
            9
        );
    }
}

#[test]
fn a_weight_in_another_unit_is_converted() {
    for (unit, weights) in
        [("lb", "0.453592; 0.907185; 1.360777"), ("g", "0.001; 0.002; 0.003"), ("KG", "1; 2; 3")]
    {
        let mut files = files("schedule.csv", "day,surgery,count\nMon,hernia,2\n");
        let rows = "scalpel,0,1,1\nclamp,0,1,2\nretractor,0,1,3";
        files[1] = InputFile::new(
            "instruments.csv",
            format!("instrument,ownership_cost,sterilization_cost,Weight ({unit})\n{rows}\n"),
        );
        assert_eq!(
            values(&parse(&lotwise::read(&files).unwrap().to_json()), "instruments: weight"),
            weights
        );
    }
}

#[test]
fn needs_and_schedules_may_be_matrices_either_way_round() {
    let needs = [
        "surgery,scalpel,clamp,retractor,Total\nTotal hip,1,1,,2\nbiopsy,1,0,1,2\n",
        "instrument,Total hip,biopsy,Total\nscalpel,1,1,2\nclamp,1,,1\nretractor,,1,1\n",
    ];
    let schedules = [
        "day,Total hip,biopsy\nMon,2,\nTue,0,2\n",
        "procedure,2026-03-02,2026-03-03,Total\nTotal hip,2,,2\nbiopsy,,2,2\n",
    ];
    for (needs, schedule) in needs.into_iter().flat_map(|it| schedules.map(|other| (it, other))) {
        let mut files = files("schedule.csv", schedule);
        files[2] = InputFile::new("needs.csv", needs);
        assert_eq!(
            solve(&lotwise::read(&files).unwrap(), "auto", 300).cost(),
            Some(1_042.0),
            "{needs}{schedule}"
        );
    }
    let undated = files("schedule.csv", "procedure,room,minutes\nhernia,1,60\n");
    assert!(lotwise::read(&undated).unwrap_err().to_string().contains("column day"));
}
