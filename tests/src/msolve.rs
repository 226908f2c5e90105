//! Our polynomial solver beside msolve, on the same input.

use crate::instances::PaperInstance;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use sdpcert::{Method, Options};
use sdpcert_engine::algebra;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use serde_json::Value;
use std::collections::BTreeMap;
use std::error::Error;
use std::process::Command;

/// Coordinates agree if they differ by this fraction, a few rounding errors, or by `1e-20`: msolve
/// gives intervals.
const AGREEMENT: f64 = 1e-12;
/// As many bits as msolve gives by default.
const BITS: u64 = 128;

/// A system in msolve's format. Its solutions are projected to the variables that start with `X`,
/// which come last.
pub struct System {
    /// What to call it.
    pub name: String,
    /// The input file.
    pub text: String,
}

/// A finite set of points.
#[derive(Debug)]
pub struct Solutions {
    /// How many are complex.
    pub degree: usize,
    /// The real ones.
    pub real: Vec<Vec<f64>>,
}

impl Solutions {
    /// Whether both have the same degree and the same real points.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let close = |(a, b): (&f64, &f64)| (a - b).abs() <= AGREEMENT * a.abs() + 1e-20;
        let within = |ours: &Self, theirs: &Self| {
            ours.real.iter().all(|a| {
                theirs.real.iter().any(|b| a.len() == b.len() && a.iter().zip(b).all(close))
            })
        };
        (self.degree, self.real.len()) == (other.degree, other.real.len())
            && within(self, other)
            && within(other, self)
    }
}

impl System {
    /// Katsura's system in `n + 1` variables, which has `2^n` solutions.
    pub fn katsura(n: i32) -> Self {
        let names: Vec<_> = (0..=n).map(|index| format!("X{index}")).collect();
        let mut equations = vec![format!("X0+2*{}-1", names[1..].join("+2*"))];
        for m in 0..n {
            let mut products = BTreeMap::new();
            for (a, b) in (m - n..=n).map(|l| (l.abs(), (m - l).abs())) {
                let product =
                    if a == b { format!("X{a}^2") } else { format!("X{}*X{}", a.min(b), a.max(b)) };
                *products.entry(product).or_insert(0) += 1;
            }
            let terms: Vec<_> =
                products.iter().map(|(product, count)| format!("{count}*{product}")).collect();
            equations.push(format!("{}-X{m}", terms.join("+")));
        }
        Self {
            name: format!("Katsura-{n}"),
            text: format!("{}\n0\n{}\n", names.join(","), equations.join(",\n")),
        }
    }

    /// The Lagrange system that `cpm` solves for an instance.
    pub fn lagrange(instance: &PaperInstance) -> Result<Self, Box<dyn Error>> {
        let mut options = Options::default();
        (options.method, options.explain) = (Method::Cpm, true);
        let explanation =
            sdpcert::prove(&instance.problem, &options)?.explanation.ok_or("no explanation")?;
        Ok(Self { name: instance.name.clone(), text: explanation.msolve() })
    }

    /// The variables that are projected away, and those that are kept.
    fn variables(&self) -> (Vec<&str>, Vec<&str>) {
        self.text
            .lines()
            .take(1)
            .flat_map(|line| line.split(','))
            .partition(|name| !name.starts_with('X'))
    }

    /// Whether any variable is kept. msolve cannot eliminate them all.
    pub fn has_coordinates(&self) -> bool {
        !self.variables().1.is_empty()
    }

    /// Our answer.
    pub fn ours(&self) -> Result<Solutions, Box<dyn Error>> {
        self.projected(self.variables().1.len())
    }

    /// Our answer for so many of the last variables.
    pub fn projected(&self, kept: usize) -> Result<Solutions, Box<dyn Error>> {
        let names = self.text.lines().take(1).flat_map(|line| line.split(','));
        let variables = algebra::Variables::new(names.map(String::from).collect());
        let equations = variables.parse(self.text.splitn(3, '\n').nth(2).ok_or("no equations")?)?;
        let budget = Budget::default();
        let rur = algebra::solve(&algebra::System { variables, equations, kept }, &budget)?;
        let points = rur.real_points(BITS, &budget)?;
        let real = points.into_iter().map(|(_, point)| {
            point.into_iter().map(|coordinate| Number::from(coordinate).to_f64()).collect()
        });
        Ok(Solutions { degree: rur.degree(), real: real.collect() })
    }

    /// msolve's answer. It only parametrises finite sets, so it eliminates in a run of its own.
    pub fn theirs(&self) -> Result<Solutions, Box<dyn Error>> {
        let (dropped, kept) = self.variables();
        let mut text = self.text.clone();
        if !dropped.is_empty() {
            let output = run(&text, &["-g", "2", "-e", &dropped.len().to_string()])?;
            let basis = output.split(['[', ']']).nth(1).ok_or("msolve gave no basis")?;
            text = format!("{}\n0\n{basis}\n", kept.join(","));
        }
        let output = to_json(&run(&text, &["-P", "1"])?)?;
        parse(&output, &kept).ok_or_else(|| format!("msolve gave no finite set: {output}").into())
    }
}

/// Runs the `msolve` on the `PATH`.
fn run(input: &str, flags: &[&str]) -> Result<String, Box<dyn Error>> {
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, input)?;
    let output = Command::new("msolve").arg("-f").arg(file.path()).args(flags).output();
    let output = output.map_err(|error| format!("cannot run msolve: {error}"))?;
    if !output.status.success() {
        return Err(format!("msolve failed: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// msolve's nested lists, with each item as a string.
fn to_json(output: &str) -> serde_json::Result<Value> {
    let compact: String =
        output.chars().filter(|c| !c.is_whitespace() && !"':".contains(*c)).collect();
    let quoted = compact.split_inclusive(['[', ']', ',']).map(|piece| {
        match piece.split_at(piece.len() - 1) {
            ("", mark) => mark.to_owned(),
            (item, mark) => format!("\"{item}\"{mark}"),
        }
    });
    serde_json::from_str(&quoted.collect::<String>())
}

fn parse(output: &Value, wanted: &[&str]) -> Option<Solutions> {
    let (names, q) = (output[1][3].as_array()?, &output[1][5][1][0]);
    let coordinate = |point: &Value, name: &&str| {
        let lower = point[names.iter().position(|found| found == name)?][0].as_str()?;
        let (numerator, bits) = lower.split_once("/2^").unwrap_or((lower, "0"));
        BigRational::new(numerator.parse().ok()?, BigInt::from(1) << bits.parse::<u32>().ok()?)
            .to_f64()
    };
    let points = output[2][1].as_array()?.iter();
    let real = points.map(|point| wanted.iter().map(|name| coordinate(point, name)).collect());
    Some(Solutions { degree: q[0].as_str()?.parse().ok()?, real: real.collect::<Option<_>>()? })
}
