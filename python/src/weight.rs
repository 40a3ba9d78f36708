//! A Python number as an exact weight.

use congest_graphs::Weight;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt};

/// The weight and whether it is an integer by type, or what is wrong with it.
pub fn weight(object: &Bound<'_, PyAny>) -> PyResult<Result<(Weight, bool), String>> {
    let py = object.py();
    let (weight, is_integer) = if let Ok(float) = object.cast::<PyFloat>() {
        (Weight::try_from(float.value()), false)
    } else if let Ok(whole) = object.extract::<u64>() {
        (Ok(whole.into()), true)
    } else if let Ok(flag) = object.extract::<bool>() {
        (Ok(u64::from(flag).into()), true)
    } else if object.is_instance(&py.import("numbers")?.getattr(intern!(py, "Number"))?)? {
        // The text of a Decimal is exact, and that of a float32 is its own shortest decimal.
        let text = object.str()?;
        match text.to_cow()? {
            fraction if fraction.contains('/') => {
                (Weight::try_from(object.extract::<f64>()?), false)
            }
            text => (text.parse(), object.is_instance_of::<PyInt>()),
        }
    } else {
        return Ok(Err(format!("the weight {} is not a number", object.repr()?)));
    };
    Ok(weight.map(|weight| (weight, is_integer)).map_err(|fault| fault.to_string()))
}
