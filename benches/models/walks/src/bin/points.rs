//! `points ap242|ifc4 FILE` sums the coordinates of every point through `get` and through nodes, and prints what each
//! cost as JSON.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Instant;
use std::{env, hint};

use expressc_runtime::Error;
use model_ap242::CartesianPoint;
use model_ifc4::IfcCartesianPoint;

const USAGE: &str = "usage: points ap242|ifc4 FILE";

/// Counting is off while the clock runs, since it would slow down the side that allocates.
static IS_COUNTING: AtomicBool = AtomicBool::new(false);
static ALLOCATIONS: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: each call is passed on to the system's allocator as it is.
#[expect(unsafe_code, reason = "only an allocator can count allocations")]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if IS_COUNTING.load(Ordering::Relaxed) {
            ALLOCATIONS.fetch_add(1, Ordering::Relaxed);
        }
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let [schema, file] = &arguments[..] else {
        return Err(USAGE.into());
    };
    match schema.as_str() {
        "ap242" => Ok(ap242(file)?),
        "ifc4" => Ok(ifc4(file)?),
        _ => Err(USAGE.into()),
    }
}

fn ap242(file: &str) -> Result<(), Error> {
    let model = model_ap242::Model::read(file)?;
    let through_get = || {
        let mut sum = 0.0;
        for id in model.all::<CartesianPoint>() {
            let coordinates = model.get(id)?.coordinates.given().unwrap_or_default();
            sum += coordinates.iter().map(|length| length.0).sum::<f64>();
        }
        Ok(sum)
    };
    let through_nodes = || {
        let mut sum = 0.0;
        for point in model.nodes::<CartesianPoint>() {
            sum += point.coordinates()?.iter().sum::<f64>();
        }
        Ok(sum)
    };
    let points = model.all::<CartesianPoint>().len();
    compare(points, through_get, through_nodes)
}

fn ifc4(file: &str) -> Result<(), Error> {
    let model = model_ifc4::Model::read(file)?;
    let through_get = || {
        let mut sum = 0.0;
        for id in model.all::<IfcCartesianPoint>() {
            let coordinates = model.get(id)?.coordinates;
            sum += coordinates.iter().map(|length| length.0).sum::<f64>();
        }
        Ok(sum)
    };
    let through_nodes = || {
        let mut sum = 0.0;
        for point in model.nodes::<IfcCartesianPoint>() {
            sum += point.coordinates()?.iter().sum::<f64>();
        }
        Ok(sum)
    };
    let points = model.all::<IfcCartesianPoint>().len();
    compare(points, through_get, through_nodes)
}

fn compare(
    points: usize,
    through_get: impl Fn() -> Result<f64, Error>,
    through_nodes: impl Fn() -> Result<f64, Error>,
) -> Result<(), Error> {
    let get = measure(through_get)?;
    let nodes = measure(through_nodes)?;
    println!(r#"{{"points":{points},"get":{get},"nodes":{nodes}}}"#);
    Ok(())
}

/// The run that counts also warms the caches for the one that is timed.
fn measure(sum_of_coordinates: impl Fn() -> Result<f64, Error>) -> Result<String, Error> {
    IS_COUNTING.store(true, Ordering::Relaxed);
    let sum = sum_of_coordinates()?;
    IS_COUNTING.store(false, Ordering::Relaxed);
    let allocations = ALLOCATIONS.swap(0, Ordering::Relaxed);

    let start = Instant::now();
    hint::black_box(sum_of_coordinates()?);
    let seconds = start.elapsed().as_secs_f64();
    Ok(format!(
        r#"{{"sum":{sum},"allocations":{allocations},"seconds":{seconds}}}"#
    ))
}
