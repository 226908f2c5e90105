//! The outcomes in Table 1 of Kolmogorov, Naldi and Zapata, "Certifying solutions of degenerate
//! semidefinite programs". Their rotations were not ours.

use crate::instances::{PaperInstance, paper, repository, table};

/// An instance and its row of the table.
pub struct Row {
    /// The instance.
    pub instance: PaperInstance,
    /// `n/r_min/r_max`, as printed.
    pub ranks: String,
    /// For `cpm`, `cpm-rad`, `hns` and `hns-rad`: seconds, `failed`, or `timeout` after 10 minutes.
    pub outcomes: Vec<String>,
}

/// Whether an outcome is a time.
pub fn is_solved(outcome: &str) -> bool {
    outcome.parse::<f64>().is_ok()
}

/// All 40 rows.
pub fn table1() -> Vec<Row> {
    let rows = table(&repository("instances/paper/table1.tsv"));
    let row = |instance: PaperInstance| {
        let cells =
            rows.iter().find(|cells| cells[0] == instance.name).expect("each instance has a row");
        Row { instance, ranks: cells[1].clone(), outcomes: cells[2..].to_vec() }
    };
    paper().into_iter().map(row).collect()
}

/// The 32 instances that the paper's hybrid method solves.
pub fn solved_by_hybrid() -> Vec<PaperInstance> {
    table1().into_iter().filter(|row| is_solved(&row.outcomes[0])).map(|row| row.instance).collect()
}
