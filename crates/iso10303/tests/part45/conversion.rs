//! Units as data sheets print them, and conversion between them.

use iso10303::material::{Constituent, Measure, Uncertainty};
use iso10303::unit::Unit;

use crate::{measure, sheet};

#[track_caller]
fn unit(spelling: &str) -> Unit {
    Unit::from_data_sheet(spelling).unwrap()
}

/// The answers were computed with the Python library pint.
#[test]
fn conversions_agree_with_another_library() {
    for row in include_str!("conversions.tsv").lines().skip(1) {
        let [value, from, to, answer] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row} has not four cells")
        };
        let converted = unit(from)
            .convert(value.parse().unwrap(), &unit(to))
            .unwrap();
        let error = converted / answer.parse::<f64>().unwrap() - 1.0;
        assert!(error.abs() < 1e-6, "{row}: {converted}");
    }
}

#[test]
fn the_spellings_of_a_unit_mean_the_same() {
    for (symbol, spellings) in [
        ("°C", "° C|degC|DEG C|deg. C|degrees Celsius|℃|˚C|ºC|oC|°c"),
        (
            "W/(m·K)",
            "W/mK|W/MK|W/m K|W/m-K|W/m.K|W/m/K|W m-1 K-1|W·m⁻¹·K⁻¹",
        ),
        ("N/mm^2", "N/mm²|N/mm ²|N mm-2|N/sq mm|N/MM2"),
        ("g/cm^3", "g/cc|gcm-3|G/CM3|G/cm3|g*cm**-3"),
        ("1e-6/K", "10-6/K|10⁻⁶ K⁻¹|×10^-6/K|E-6/K|1E-06 1/K"),
        (
            "MPa·m^0.5",
            "MPa√m|MPa m^1/2|MPa·m½|MPa sqrt(m)|MPa-m^(1/2)",
        ),
        ("ft·lbf", "ft-lb|ft-lbs|ft.lbf|ftlb"),
        ("kgf/mm^2", "kg/mm2|kp/mm²|кгс/мм2"),
        ("wt%", "wt.-%|% wt|mass%|% by weight|% (m/m)|wt pct"),
        ("µΩ·cm", "µΩcm|uohm-cm|microhm-cm"),
        ("h·ft^2·°F/Btu", "hr-ft2-F/Btu"),
        ("mm/yr", "mm/a|mm/year"),
        ("g/(10·min)", "g/10min|g/10 min"),
        ("g/m^2", "gsm"),
        ("HBW 10/3000", "HBW 10/3000"),
    ] {
        for spelling in spellings.split('|') {
            assert_eq!(unit(spelling).to_string(), symbol, "{spelling}");
        }
    }
}

#[test]
fn parsing_misreads_no_symbol_of_a_data_sheet() {
    for (spelling, symbol) in [("W/mK", "W/(m·K)"), ("deg C", "°C"), ("mK", "mK")] {
        assert_eq!(spelling.parse::<Unit>().unwrap().to_string(), symbol);
    }
}

#[test]
fn what_is_ambiguous_is_refused_with_both_readings() {
    for (spelling, readings) in [
        ("F", ["°F", "farad"]),
        ("mpa", ["MPa", "mPa"]),
        ("mK/W", ["m·K/W", "millikelvin/watt"]),
        ("tsi", ["2000 psi", "2240 psi"]),
        ("ms-1", ["m/s", "1/millisecond"]),
        ("N/mm2 √m", ["N/(mm^2·m^0.5)", "N·m^0.5/mm^2"]),
    ] {
        let message = Unit::from_data_sheet(spelling).unwrap_err().to_string();
        for reading in readings {
            assert!(message.contains(&format!("`{reading}`")), "{message}");
            unit(reading);
        }
    }
}

#[test]
fn a_temperature_is_kept_apart_from_a_difference() {
    assert_eq!(unit("°F").convert(32.0, &unit("°C")).unwrap(), 0.0);
    assert_eq!(
        unit("°C").convert_difference(5.0, &unit("°F")).unwrap(),
        9.0
    );
    assert_eq!(unit("Δ°F").convert(9.0, &unit("K")).unwrap(), 5.0);
    assert_eq!(unit("°F/h").convert(9.0, &unit("°C/h")).unwrap(), 5.0);
    let error = unit("°C").convert(5.0, &unit("Δ°F")).unwrap_err();
    assert!(error.to_string().contains("a difference of temperatures"));
}

#[test]
fn units_of_different_things_do_not_convert() {
    for (from, to) in [("MPa", "J"), ("HV", "HB"), ("wt%", "vol%"), ("°", "%")] {
        assert!(
            unit(from).convert(1.0, &unit(to)).is_err(),
            "{from} to {to}"
        );
    }
}

#[test]
fn the_units_of_a_file_convert_by_their_definitions() {
    let model = crate::foreign::file(
        "#1=(CONVERSION_BASED_UNIT('FAHRENHEIT',#2)NAMED_UNIT(*)THERMODYNAMIC_TEMPERATURE_UNIT());
         #2=MEASURE_WITH_UNIT(THERMODYNAMIC_TEMPERATURE_MEASURE(0.5555555555555556),#3);#3=SI_UNIT(*,$,.KELVIN.);
         #4=(CONVERSION_BASED_UNIT('span',#5)LENGTH_UNIT()NAMED_UNIT(*));
         #5=MEASURE_WITH_UNIT(LENGTH_MEASURE(228.6),#6);#6=SI_UNIT(*,.MILLI.,.METRE.);",
    );
    let read = |name| {
        let id = model.downcast::<iso10303::mim::NamedUnit>(model.find(name).unwrap());
        Unit::read(&model, id.unwrap()).unwrap()
    };
    assert_eq!(read(1).convert(212.0, &unit("°C")).unwrap(), 100.0);
    assert_eq!(read(4).convert(1.0, &unit("in")).unwrap(), 9.0);
}

#[test]
fn a_measure_converts_with_its_uncertainty() {
    let warm = measure(20.0, "°C").with_uncertainty(Uncertainty::expanded(0.5, 2.0));
    assert_eq!(
        warm.convert(&unit("°F")).unwrap().to_string(),
        "68 ± 1.8 °F (k = 2)"
    );
    assert!(Measure::text("warm").convert(&unit("°F")).is_err());
}

#[test]
fn limits_are_compared_across_units() {
    let (mut model, sheet) = sheet();
    let sulphur = |minimum| {
        Constituent::new("S")
            .minimum(minimum, unit("ppm"))
            .maximum(0.025, unit("%"))
    };
    assert!(sulphur(250.0).add_to(&mut model, sheet).is_ok());
    assert!(sulphur(251.0).add_to(&mut model, sheet).is_err());
}
