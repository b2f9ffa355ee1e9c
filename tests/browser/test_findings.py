"""The Support tab and the report begin with what the recording shows."""

import re

import pytest
from playwright.sync_api import expect

from rig.sinus import Sls
from rig.site import PROJECT

UNDERVOLTAGE = "04"

#: Both ends are dated if they lie in different seconds.
FALL = re.compile(r"fell from 45.0\sV( at [\d:]{8})? to 27.0\sV")


def sag(desk, wire):
    """UZK 986 and 592 of 1023 are 45.0 and 27.0 V of 46.67. Iq 2457 of 4095 is 60 A of 100."""
    for volts, amps, fault in (
        ("DA 03", "00 00", "00"),
        ("50 02", "99 09", UNDERVOLTAGE),
        ("DA 03", "00 00", "00"),
    ):
        wire.device.put(4, f"{volts} {amps} 55 15 00 {fault}")
        wire.next_frames(40)
        desk.expect_faults(*["CUV"] * (fault == UNDERVOLTAGE))


def resting_sls():
    sls = Sls()
    sls.put(4, "DA 03 00 00")
    return sls


def test_a_healthy_recording_says_what_was_checked(desk):
    desk.plug(Sls())
    desk.connect("device=sls&voltage=42")
    desk.tab("Support")
    card = desk.page.get_by_role("tabpanel").locator(".card").first
    expect(card).to_contain_text("No finding. Motorbench checked")
    expect(card).to_contain_text("Supply 36.5 V to 36.5 V. Current up to 20.0 A.")
    assert desk.findings() == []


@pytest.mark.main_job
def test_a_sag_has_its_evidence_live_in_the_chart_in_the_report_and_in_a_replay(desk):
    wire = desk.plug(resting_sls())
    desk.connect("device=sls&voltage=42")
    sag(desk, wire)
    desk.tab("Support")
    finding = desk.page.locator("[data-finding]")
    evidence = (
        " while the motor took 60.0 A. "
        "Without the load it was 45.0 V afterwards. That is about 0.30 Ω in battery and cables"
    )
    expect(finding).to_contain_text(evidence)
    expect(finding).to_contain_text(FALL)
    expect(finding).to_contain_text("Check the plugs")
    desk.page.get_by_label("What happened?").fill("It <b>stutters</b>")
    report = desk.download("Save report")
    html = report.decode().replace("\xa0", " ")
    order = [
        "stutters",
        'data-finding="supply-sag"',
        evidence,
        "Devices and settings",
        "<svg",
        "Faults and events",
        "Technical details",
        "Mozilla",
    ]
    assert sorted(order, key=html.index) == order

    desk.press("Show in chart")
    expect(desk.button("Pause")).to_have_attribute("aria-pressed", "true")
    desk.press("Disconnect")
    desk.open_recording(report)
    desk.expect_value("voltage", 44.98, 0.01)
    desk.tab("Support")
    expect(finding).to_contain_text(evidence)
    desk.press("Show in chart")
    desk.expect_value("voltage", 27.0, 0.01)


def test_without_a_voltage_class_the_finding_says_so_and_a_replay_can_supply_it(desk):
    wire = desk.plug(resting_sls())
    desk.connect("device=sls")
    sag(desk, wire)
    desk.tab("Support")
    finding = desk.page.locator("[data-finding]")
    expect(finding).to_contain_text("Supply sags under load, or a flat battery")
    expect(finding).to_contain_text("the voltage class is unknown")
    desk.press("Disconnect", "Replay")
    expect(desk.button("Close replay")).to_be_visible()
    desk.tab("Settings")
    desk.choose("42 V")
    desk.tab("Support")
    expect(finding).to_contain_text(FALL)
    expect(finding).not_to_contain_text("flat battery")


@pytest.mark.parametrize(
    ("device", "switch", "kind"),
    [
        ("sls", "Receiver goes silent", "signal-loss"),
        ("slr", "Sensor breaks", "broken-sensor"),
        ("spc2200", "Data line is noisy", "line-errors"),
        ("gim", "Controller restarts", "restart"),
    ],
)
def test_each_familys_demo_stages_a_cause(desk, device, switch, kind):
    desk.connect(f"device={device}&demo=1")
    desk.tab("Support")
    desk.expect_text("No finding")
    desk.unfold("provoke a fault")
    desk.field(switch).check()
    expect(desk.page.locator(f'[data-finding="{kind}"]')).to_be_visible()


def test_a_report_of_format_version_1_opens_with_its_findings(desk):
    desk.visit()
    desk.open_at("Open recording", PROJECT / "tests/fixtures/report-v1.html")
    expect(desk.button("Close replay")).to_be_visible()
    desk.tab("Support")
    expect(desk.page.locator('[data-finding="overheating"]')).to_contain_text(re.compile("LMT"))
