use motorbench::text::lookup;
use motorbench_link::spc2200::Setting;
use motorbench_link::{Family, Reading};
use motorbench_sim::Model;

#[test]
fn every_name_has_a_message() {
    let readings = Reading::ALL.iter().map(|reading| format!("reading.{}", reading.name()));
    let devices = Family::ALL.iter().map(|family| format!("device.{}", family.name()));
    let mishaps = Model::NAMED.iter().flat_map(|(_, model)| model.mishaps());
    let mishaps = mishaps.map(|mishap| format!("mishap.{}", mishap.name()));
    let settings = Setting::all().map(|setting| format!("setting.{}", setting.code()));
    let missing: Vec<_> = readings
        .chain(devices)
        .chain(mishaps)
        .chain(settings)
        .filter(|key| lookup(key).is_none())
        .collect();
    assert_eq!(missing, [""; 0]);
}
