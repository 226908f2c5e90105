//! Writes a vector as a nonnegative combination of few others, by the simplex method in doubles.

use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Number, System, Vector};
use sdpcert_engine::numeric::{Matrix, add_multiple};

/// Entries of the tableau below this are rounding errors. Its columns start with a size of 1.
const NEGLIGIBLE: f64 = 1e-9;
/// The cost of a unit of error, against costs of about 1 for the columns.
const PENALTY: f64 = 1e5;
/// The method needs a few pivots for each row, unless it cycles.
const PIVOTS_PER_ROW: usize = 30;

/// Positive multipliers of independent columns that give the target exactly, at about the least cost.
pub fn combination(
    columns: &[Vector],
    costs: &[f64],
    target: &Vector,
    budget: &Budget,
) -> Option<Vector> {
    let height =
        columns.iter().chain([target]).flatten().map(|entry| entry.0 + 1).max().unwrap_or(0);
    let support = vertex(columns, costs, target, height)?;
    let mut rows = vec![Vector::new(); height];
    for (k, column) in support.iter().map(|&j| &columns[j]).chain([target]).enumerate() {
        column.iter().for_each(|(i, value)| rows[*i].push((k, value.clone())));
    }
    let last = support.len();
    let system =
        System::new(rows, last + 1, last, budget).ok().filter(|system| system.is_free(last))?;
    let mut solution = system.complete(vec![vec![(last, Number::ONE)]], budget).ok()?.pop()?.values;
    let share = -&solution.pop()?.1.inverse()?;
    let multipliers: Vector =
        solution.iter().map(|(k, value)| (support[*k], value * &share)).collect();
    multipliers.iter().all(|(_, value)| value.sign().is_gt()).then_some(multipliers)
}

/// The columns of an optimal basis, in rising order, unless the target seems out of reach.
fn vertex(columns: &[Vector], costs: &[f64], target: &Vector, height: usize) -> Option<Vec<usize>> {
    let width = columns.len();
    let mut tableau = Matrix::<f64>::zeros(height + 1, width + 1);
    for (j, column) in columns.iter().chain([target]).enumerate() {
        let size = column.iter().map(|entry| entry.1.to_f64().abs()).fold(0.0, f64::max);
        column.iter().for_each(|(i, value)| tableau[(*i, j)] = value.to_f64() / size);
    }
    tableau.row_mut(height)[..width].copy_from_slice(costs);
    for i in 0..height {
        let sign = 1f64.copysign(tableau[(i, width)]);
        let row: Vec<f64> = tableau.row(i).iter().map(|value| value * sign).collect();
        tableau.row_mut(i).copy_from_slice(&row);
        add_multiple(tableau.row_mut(height), -PENALTY, &row);
    }
    let mut basis = vec![None; height];
    for _ in 0..PIVOTS_PER_ROW * height {
        let reduced = |&j: &usize| tableau[(height, j)];
        let entering = (0..width).min_by(|a, b| reduced(a).total_cmp(&reduced(b)));
        let Some(j) = entering.filter(|j| reduced(j) < -NEGLIGIBLE * PENALTY) else { break };
        // Among equal ratios, this prefers the largest pivot.
        let ratio = |&i: &usize| (tableau[(i, width)] + NEGLIGIBLE.powi(2)) / tableau[(i, j)];
        let rows = (0..height).filter(|&i| tableau[(i, j)] > NEGLIGIBLE);
        let i = rows.min_by(|a, b| ratio(a).total_cmp(&ratio(b)))?;
        let row: Vec<f64> = tableau.row(i).iter().map(|value| value / tableau[(i, j)]).collect();
        for k in 0..=height {
            let factor = -tableau[(k, j)];
            add_multiple(tableau.row_mut(k), factor, &row);
        }
        tableau.row_mut(i).copy_from_slice(&row);
        basis[i] = Some(j);
    }
    let used = (0..height).filter(|&i| tableau[(i, width)].abs() > NEGLIGIBLE);
    let mut support = used.map(|i| basis[i]).collect::<Option<Vec<_>>>()?;
    support.sort_unstable();
    Some(support)
}

#[test]
fn the_cheapest_combination_is_found_if_there_is_one() {
    let vector =
        |[a, b]: [i64; 2]| sdpcert_engine::exact::combine(vec![(0, a.into()), (1, b.into())]);
    let columns = [[1, 0], [0, 1], [2, 3]].map(vector);
    let solve = |target| combination(&columns, &[1.0; 3], &vector(target), &Budget::default());
    assert_eq!(solve([5, 6]), Some(vec![(0, 1.into()), (2, 2.into())]));
    assert_eq!(solve([5, -1]), None);
}
