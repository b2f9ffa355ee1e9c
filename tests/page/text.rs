use motorbench::text::lookup;
use motorbench_link::gim::{Gain, Item};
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
    let items = Item::ALL
        .iter()
        .flat_map(|item| ["label", "help"].map(|part| format!("item.{}.{part}", item.name())));
    let gains = Gain::ALL.iter().map(|gain| format!("gain.{}", gain.default_item().name()));
    let results = [1, 2, 3, 4, 5, 6, 7, 11].map(|code| format!("result.{code}"));
    let missing: Vec<_> = readings
        .chain(devices)
        .chain(mishaps)
        .chain(settings)
        .chain(items)
        .chain(gains)
        .chain(results)
        .filter(|key| lookup(key).is_none())
        .collect();
    assert_eq!(missing, [""; 0]);
}
