use motorbench_link::slr::SensorKind;
use motorbench_link::{Rate, Via, VoltageClass};
use motorbench_options::{Complaint, Form};
use motorbench_text::describe;
use proptest::prelude::*;

fn filled(query: &[(&str, &str)]) -> (Form, Vec<String>) {
    let mut form = Form::default();
    let complaints =
        form.fill(|name| query.iter().find(|pair| pair.0 == name).map(|pair| pair.1.into()));
    let in_words = |Complaint { name, value, remedy }| {
        format!("{name}={value}: {}", describe::remedy(&remedy, describe::as_in_link))
    };
    (form, complaints.into_iter().map(in_words).collect())
}

#[test]
fn a_link_fills_in_the_form() {
    let (form, complaints) = filled(&[
        ("device", "SLS"),
        ("voltage", "60"),
        ("idle", "1500"),
        ("rate", "max"),
        ("demo", "1"),
    ]);
    assert_eq!(complaints, [""; 0]);
    assert_eq!(
        (form.profile.voltage_class, form.profile.rate),
        (Some(VoltageClass::V60), Rate::MAX)
    );
    assert_eq!((form.idle.unwrap().get(), form.demo), (1500, true));
}

#[test]
fn a_bad_value_is_named_and_ignored() {
    let (form, complaints) = filled(&[("voltage", "48"), ("rate", "0")]);
    assert_eq!(form, Form::default());
    assert_eq!(complaints[0], "voltage=48: Use one of: 24, 42, 60.");
    assert!(complaints[1].contains("rate=0") && complaints[1].contains("1 to 1000"));
}

#[test]
fn an_address_must_exist_on_the_chosen_device() {
    assert_eq!(filled(&[("device", "spc2200"), ("id", "15")]).0.profile.id, Some(15));
    assert!(filled(&[("device", "spc2200"), ("id", "16")]).1[0].contains("0 to 15"));
    assert!(filled(&[("device", "gim"), ("id", "256")]).1[0].contains("1 to 255"));
    let on_can =
        filled(&[("device", "gim"), ("via", "slcan"), ("bitrate", "1000000"), ("id", "256")])
            .0
            .profile;
    assert_eq!((on_can.id, on_can.bitrate.per_second()), (Some(256), 1_000_000));
    assert!(filled(&[("device", "slr"), ("id", "1")]).1[0].contains("no address"));
}

#[test]
fn a_serial_rate_belongs_to_one_kind_of_can_adapter() {
    let (mut form, _) = filled(&[("via", "usbcan"), ("baud", "115200")]);
    assert_eq!(form.profile.baud_rate(), 115_200);
    assert_eq!(form.query(), "device=gim&via=usbcan&bitrate=500000&baud=115200");
    form.choose(|profile| profile.via = Via::Rs485);
    assert_eq!(form.profile.serial_rate, None);
    assert!(filled(&[("device", "gim"), ("baud", "115200")]).1[0].contains("via=slcan"));
    assert!(filled(&[("via", "slcan"), ("baud", "300")]).1[0].contains("9600 to 3000000"));
}

#[test]
fn beta_names_the_sensor_as_the_makers_tool_does() {
    let sensor = |beta| filled(&[("beta", beta)]).0.profile.sensors.power_module;
    assert_eq!([sensor("0").kind, sensor("1").kind], [SensorKind::Kty1a, SensorKind::Kty1b]);
    assert_eq!((sensor("3950").kind, sensor("3950").beta), (SensorKind::Ntc, Some(3950)));
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_value_that_is_complained_about_changes_nothing(
        name in prop::sample::select(Form::PARAMETERS),
        value in "[0-9.,-]{0,5}|\\PC{0,60}",
    ) {
        let (form, complaints) = filled(&[(name, &value)]);
        prop_assert!(complaints.is_empty() || form == Form::default());
    }
}
