//! `model-program ap242|ifc4 TASK FILE [OUT]` uses a generated `Model`, and prints what it found as JSON.

use std::{env, error::Error, mem::ManuallyDrop, time::Instant};

use expressc_runtime::{Entity, Model, ReadOptions, Schema};

const USAGE: &str =
    "usage: model-program ap242|ifc4 read|visit|validate|write|keep|keep-and-save FILE [OUT]";

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let arguments: Vec<_> = arguments.iter().map(String::as_str).collect();
    match arguments[..] {
        ["ap242", task, file, ref rest @ ..] => {
            run(task, file, rest, |point: model_ap242::CartesianPoint| {
                point
                    .coordinates
                    .given()
                    .unwrap_or_default()
                    .iter()
                    .map(|x| x.0)
                    .sum()
            })
        }
        ["ifc4", task, file, ref rest @ ..] => {
            run(task, file, rest, |point: model_ifc4::IfcCartesianPoint| {
                point.coordinates.iter().map(|x| x.0).sum()
            })
        }
        _ => Err(USAGE.into()),
    }
}

fn run<S: Schema, Point: Entity<Schema = S>>(
    task: &str,
    file: &str,
    rest: &[&str],
    coordinate_sum: impl Fn(Point) -> f64,
) -> Result<(), Box<dyn Error>> {
    let options = ReadOptions::new().keep_text(task.starts_with("keep"));
    let start = Instant::now();
    // Like the peers' programs, this one leaves the freeing to the end of the process.
    let mut model = ManuallyDrop::new(Model::<S>::read_with(file, &options)?);
    let read = start.elapsed();
    let found = match (task, rest) {
        ("read" | "keep", []) => String::new(),
        ("visit", []) => {
            let points = model.all::<Point>();
            let count = points.len();
            let sum = points
                .map(|id| model.get(id).map(&coordinate_sum))
                .sum::<Result<f64, _>>()?;
            format!(r#","points":{count},"sum":{sum}"#)
        }
        ("validate", []) => format!(
            r#","findings":{}"#,
            ManuallyDrop::new(model.validate()).findings().len()
        ),
        ("write", [out]) => {
            model.write(out)?;
            format!(
                r#","read":{},"write":{}"#,
                read.as_secs_f64(),
                (start.elapsed() - read).as_secs_f64()
            )
        }
        ("keep-and-save", [out]) => {
            let first = model.all::<Point>().next().ok_or("there is no point")?;
            let copy = model.get(first)?;
            model.add(copy);
            let start = Instant::now();
            model.write(out)?;
            format!(r#","write":{}"#, start.elapsed().as_secs_f64())
        }
        _ => return Err(USAGE.into()),
    };
    println!(r#"{{"instances":{}{found}}}"#, model.len());
    Ok(())
}
