use motorbench::page::model::adapter::{Adapter, Missing, Return};
use motorbench::page::model::documents::{Answers, decode, encode};
use motorbench_link::{Family, Found, VoltageClass};

fn ftdi(key: u32) -> Adapter {
    Adapter { key, usb: Some([0x0403, 0x6001]), ordinal: 1 }
}

fn missing(key: u32, bystanders: &[u32]) -> Missing {
    Missing { adapter: ftdi(key), bystanders: bystanders.into() }
}

#[test]
fn an_adapter_is_taken_back_only_if_it_can_be_no_other() {
    let (one, two) = ([missing(1, &[1, 2])], [missing(1, &[1, 2]), missing(2, &[1, 2])]);
    let other_kind = Adapter { usb: Some([0x1A86, 0x7523]), ..ftdi(4) };
    assert_eq!(one[0].find(&one, &[ftdi(2), other_kind]), Return::Possible(vec![]));
    assert_eq!(one[0].find(&one, &[ftdi(2), ftdi(3)]), Return::Certain(ftdi(3)));
    assert_eq!(one[0].find(&one, &[ftdi(3), ftdi(5)]), Return::Possible(vec![ftdi(3), ftdi(5)]));
    assert_eq!(two[0].find(&two, &[ftdi(3)]), Return::Possible(vec![ftdi(3)]));
    assert_eq!(two[0].find(&two, &[ftdi(2), ftdi(1)]), Return::Certain(ftdi(1)));
}

#[test]
fn answers_of_version_1_open_whole() {
    let text = include_str!("../fixtures/stored-answers-v1.json").trim();
    let answers: Answers = decode(text).unwrap();
    assert_eq!(answers.found(), Some(Found { family: Family::Spc2200, id: Some(5) }));
    assert_eq!(
        (answers.voltage_class, answers.idle.unwrap().get()),
        (Some(VoltageClass::V42), 1500)
    );
    assert_eq!(encode(&answers).unwrap(), text);
}
