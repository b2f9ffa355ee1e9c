"""Two browser contexts share through a real Mosquitto."""

import io
import os
import re
import subprocess
from urllib.parse import quote

import pytest
import zxingcpp
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.hkdf import HKDF
from gim_steps import card
from PIL import Image
from playwright.sync_api import expect

from rig.broker import Broker, Eavesdropper
from rig.sinus import IDLE, SLS_STATUS, THROTTLE, Sls
from rig.site import PROJECT
from rig.waiting import wait_for

LINK = "device=sls&voltage=42&idle=1000"


@pytest.fixture
def broker():
    broker = Broker()
    broker.start()
    yield broker
    broker.close()


@pytest.fixture
def spy(broker):
    spy = Eavesdropper(broker)
    yield spy
    spy.close()


def share_sls(desk, broker):
    """Returns the wire, and the viewer's desk."""
    wire = desk.plug(Sls())
    desk.connect(f"{LINK}&relay={broker.address}")
    viewer = desk.other_browser(desk.share())
    expect_live(viewer)
    return wire, viewer


def expect_live(viewer, is_live=True):
    speed = expect(viewer.reading("speed").first)
    if is_live:
        viewer.expect_text(re.compile("^Live, "))
        speed.not_to_have_attribute("data-stale", "")
    else:
        viewer.expect_text("Not live")
        speed.to_have_attribute("data-stale", "")


def derive(link, salt, info, length):
    return HKDF(SHA256(), length, salt, info.encode()).derive(bytes.fromhex(link.split("=")[-1]))


def topic_of(link, side):
    return f"motorbench/{derive(link, None, 'motorbench live 1 topic', 16).hex()}/{side}"


def cipher(link, sender, side):
    return AESGCM(derive(link, sender, f"motorbench live 1 {side} key", 32))


@pytest.mark.main_job
def test_a_late_viewer_gets_the_same_frame_the_past_and_the_recording(desk, broker):
    wire = desk.plug(Sls())
    desk.site.offer("relay.txt", f"\ufeff# Ours\r\n{broker.address}\r\n".encode())
    desk.connect(LINK)
    desk.expect_value("speed", 6000)
    wire.device.put(12, "80")
    desk.expect_faults("PL_F")
    wire.device.put(12, "00")
    desk.expect_faults()
    link = desk.share()
    assert re.fullmatch(rf"{desk.site.url}\?relay={quote(broker.address, '')}#watch=[0-9a-f]{{32}}", link)
    desk.expect_text("Nobody is watching")
    (code,) = zxingcpp.read_barcodes(Image.open(io.BytesIO(desk.page.locator(".qr").screenshot())))
    assert code.text == link

    viewer = desk.other_browser(link)
    viewer.expect_value("voltage", 36.497)
    expect_live(viewer)
    desk.expect_text("with 1 viewer")
    wire.device.put(10, "20")
    viewer.expect_faults("LMT")
    viewer.tab("Support")
    wait_for(lambda: viewer.findings() == ["motor-wiring", "overheating"], "both findings")
    expect(viewer.page.locator(".frames")).to_contain_text("Status request")

    desk.press("Stop sharing")
    viewer.expect_text("The customer has stopped sharing")
    expect_live(viewer, False)
    expect(viewer.page.locator(".chip")).to_contain_text("No data")
    seen = viewer.download("Save recording")
    assert len(seen) > 5000 and desk.download("Save recording").startswith(seen)
    desk.press("Start sharing")
    expect(desk.page.locator("[data-live-link]")).not_to_have_text(link)


def test_nothing_leaves_before_consent_and_a_viewer_can_only_watch(desk, broker, spy):
    contacted = []
    desk.page.on("websocket", lambda socket: contacted.append(socket.url))
    desk.page.context.on("request", lambda request: contacted.append(request.url))
    wire = desk.plug(Sls())
    desk.connect(f"{LINK}&relay={broker.address}")
    desk.press("Share live")
    for promise in "last 10 minutes", f"through the relay {broker.host}", "cannot drive":
        desk.expect_text(promise)
    wire.next_frames(50)
    assert all(url.startswith(desk.site.url) for url in contacted) and len(desk.page.workers) == 1
    desk.press("Start sharing")
    link = desk.page.locator("[data-live-link]").get_attribute("data-live-link")
    desk.drive("Servo signal", "1500")
    viewer = desk.other_browser(link)
    expect(viewer.page.locator(".chip")).to_contain_text("Armed")
    viewer.expect_text("It cannot stop anything")
    for tab in "Monitor", "Test", "Settings", "Support":
        viewer.tab(tab)
        for name in "Stop all", "Arm", "Stop", "Connect", "Disconnect", "Add port", "Clear faults":
            expect(viewer.button(name)).to_have_count(0)
    assert [worker.url.rsplit("/")[-1] for worker in viewer.page.workers] == ["relay-loader.js"]

    # Not even somebody who has the link gets anything through to the port.
    since, sender, topic = wire.mark(), os.urandom(16), spy.of("viewer")[0].topic
    viewer.page.keyboard.press("Escape")
    for counter, message in enumerate([bytes.fromhex(IDLE), *(bytes([0, byte]) for byte in range(20))]):
        nonce = counter.to_bytes(12)
        spy.publish(topic, sender + nonce[4:] + cipher(link, sender, "viewer").encrypt(nonce, message, None))
    wire.next_frames(100)
    assert set(wire.frames(since)) == {THROTTLE}

    desk.press("Disconnect")
    viewer.expect_text("The customer has stopped sharing")
    expect(desk.button("Stop sharing")).to_have_count(0)
    wait_for(
        lambda: desk.page.wait_for_timeout(50) or len(desk.page.workers) == 1, "the relay's worker to end"
    )


def test_an_eavesdropper_finds_no_plain_text_and_nothing_is_retained(desk, broker, spy):
    _, viewer = share_sls(desk, broker)
    link = viewer.page.url
    wait_for(lambda: len(spy.of("sharer")) > 15, "traffic")
    marks = [b"MBRC", b"Sls", b"controllers", bytes.fromhex(SLS_STATUS), bytes(Sls().status[:12])]
    overheard = b"".join(message.topic.encode() + message.payload for message in list(spy.messages))
    code = link.split("=")[-1]
    assert not any(mark in overheard for mark in [*marks[:1], *marks[2:], code.encode(), bytes.fromhex(code)])

    # With the link, another implementation of the documented scheme opens it all.
    assert {message.topic for message in spy.messages} == {
        topic_of(link, side) for side in ("sharer", "viewer")
    }
    opened = b"".join(
        cipher(link, sealed[:16], "sharer").decrypt(bytes(4) + sealed[16:24], sealed[24:], None)
        for sealed in (message.payload for message in spy.of("sharer"))
    )
    assert all(mark in opened for mark in marks)
    latecomer = Eavesdropper(broker)
    wait_for(lambda: latecomer.of("sharer"), "traffic")
    latecomer.close()
    assert not any(message.is_retained for message in latecomer.messages)


def test_a_wrong_or_cut_off_secret_shows_nothing(desk, broker):
    _, viewer = share_sls(desk, broker)
    link = viewer.page.url
    stranger = desk.other_browser(link[:-1] + ("1" if link[-1] == "0" else "0"))
    stranger.expect_text("Nobody is sharing under this link")
    stranger.page.wait_for_timeout(2500)
    expect(stranger.reading("speed")).to_have_count(0)
    desk.expect_text("with 1 viewer")
    stranger.page.goto(link[:-3])
    stranger.expect_text("cut off or altered")
    stranger.page.goto(link)
    expect_live(stranger)
    desk.expect_text("with 2 viewers")


def test_altered_and_replayed_messages_are_thrown_away(desk, broker, spy):
    wire, viewer = share_sls(desk, broker)
    link = viewer.page.url
    wait_for(lambda: len(spy.of("sharer")) >= 10, "traffic")
    earlier = spy.of("sharer")[:10]
    wire.device.put(8, "00 00")
    viewer.expect_value("speed", 0)
    for message in earlier:
        sealed = message.payload
        for forged in sealed, sealed[:-1] + bytes([sealed[-1] ^ 1]), sealed[:16] + b"\1" + sealed[17:]:
            spy.publish(message.topic, forged)
    viewer.expect_text("thrown away: 30.")
    expect_live(viewer)
    viewer.expect_value("speed", 0)

    # A whole session, played to a new viewer after it has ended.
    desk.press("Stop sharing")
    viewer.expect_text("has stopped sharing")
    newcomer = desk.other_browser(link)
    newcomer.expect_text("Nobody is sharing")
    for message in spy.of("sharer"):
        spy.publish(message.topic, message.payload)
    newcomer.expect_text("thrown away: 20.")
    expect(newcomer.reading("speed")).to_have_count(0)


def test_a_killed_broker_stops_no_keepalive_and_the_gap_is_filled(desk, broker):
    wire, viewer = share_sls(desk, broker)
    desk.drive("Servo signal", "1500")
    wire.expect(THROTTLE)
    broker.kill()
    for end in desk, viewer:
        end.expect_text(f"The relay {broker.host} cannot be reached")
    expect_live(viewer, False)
    expect(desk.page.locator(".shared")).to_contain_text("Nobody can watch until")
    assert wire.next_frames(100) == {THROTTLE}
    desk.page.keyboard.press("Escape")
    wire.device.put(8, "00 00")
    desk.expect_state("Stop confirmed")
    broker.start()
    viewer.expect_value("speed", 0)
    expect_live(viewer)
    desk.expect_text("with 1 viewer")
    seen = viewer.download("Save recording")
    assert b"Stopping" in seen and desk.download("Save recording").startswith(seen)


def test_a_frozen_or_flooding_relay_does_not_disturb_driving(desk, broker):
    wire, viewer = share_sls(desk, broker)
    desk.drive("Servo signal", "1500")
    wire.expect(THROTTLE)
    since = wire.mark()
    broker.freeze()
    viewer.expect_text("does not answer")
    expect_live(viewer, False)
    broker.freeze(False)
    expect_live(viewer)
    for side, receiver in ("viewer", desk), ("sharer", viewer):
        with broker.flooded(topic_of(viewer.page.url, side)):
            receiver.expect_text("sends too much")
    assert set(wire.frames(since)) == {THROTTLE}
    desk.page.keyboard.press("Escape")
    wire.expect(IDLE, since)
    desk.expect_text("with 1 viewer")
    expect_live(viewer)


def test_a_viewer_who_joins_much_later_gets_the_finding_and_nothing_else_from_before(desk, broker):
    def let_pass(minutes):
        desk.worker().evaluate(
            """ms => { for (const clock of [performance, Date]) {
                const now = clock.now.bind(clock);
                clock.now = () => now() + ms;
            } }""",
            minutes * 60_000,
        )
        wire.next_frames(100)

    wire = desk.plug(Sls())
    desk.connect(f"{LINK}&relay={broker.address}")
    wire.device.put(8, "AA 2A")
    desk.expect_value("speed", 12000)
    wire.device.put(8, "55 15")
    let_pass(5)
    wire.device.put(12, "80")
    desk.expect_faults("PL_F")
    wire.device.put(12, "00")
    desk.expect_faults()
    let_pass(15)
    viewer = desk.other_browser(desk.share())
    expect_live(viewer)
    viewer.tab("Support")
    wait_for(lambda: "motor-wiring" in viewer.findings(), "the finding")
    viewer.expect_text("Not checked, because the recording lacks it: before")
    assert b",,12000," not in viewer.download("Export CSV")
    assert b",,12000," in desk.download("Export CSV")


def test_an_invitation_fills_in_the_form_asks_for_consent_and_outlasts_a_reload(desk, broker, spy):
    wire = desk.plug(Sls())
    engineer = desk.other_browser(f"{desk.site.url}?{LINK}")
    engineer.unfold("Invite a customer")
    engineer.field("Relay").fill(broker.address)
    engineer.press("Create invitation")
    engineer.expect_text("Nobody is sharing")
    invitation = engineer.page.locator(".live-link").inner_text()
    assert invitation == engineer.page.url.replace("#watch=", "#share=")

    desk.page.goto(invitation)
    for speed, word in (6000, "55 15"), (0, "00 00"):
        wire.device.put(8, word)
        wire.device.put(10, "20" if speed else "00")
        desk.expect_text("You have been invited")
        sent = len(spy.of("sharer"))
        desk.press("Connect")
        desk.expect_text("You came here by an invitation")
        desk.expect_value("voltage", 36.497)
        assert len(spy.of("sharer")) == sent
        desk.press("Start sharing")
        engineer.expect_value("speed", speed, within=engineer.page.locator(".port").last)
        engineer.expect_text(re.compile("^Live, "))
        desk.press("Help", "Close help")
        desk.page.reload()
        engineer.expect_text("Not live")
    engineer.expect_text("Nothing arrived between")
    expect(engineer.page.locator(".port-head h2")).to_have_text(["Earlier port 1", "Port 1"])
    expect(engineer.page.locator(".fault-line:visible")).not_to_contain_text("Running hot")
    engineer.tab("Support")
    expect(engineer.page.locator("[data-finding]")).to_contain_text(["SLS on earlier port 1"])
    headers = [message.payload[:24] for message in spy.of("sharer")]
    assert len(set(headers)) == len(headers) and len({header[:16] for header in headers}) == 2


def test_an_invitation_asks_again_after_a_disconnect_and_both_links_outlast_the_help(desk, broker):
    address = f"{desk.site.url}?device=sls&demo=1&relay={broker.address}"
    viewer = desk.other_browser(f"{address}#watch={'3' * 32}")
    desk.page.goto(f"{address}#share={'3' * 32}")
    for end in desk, viewer:
        end.press("Help")
        expect(end.button("Close help")).to_be_visible()
        end.page.reload()
        end.press("Close help")
    for _ in range(2):
        desk.press("Connect", "Start sharing")
        desk.expect_text("with 1 viewer")
        desk.press("Disconnect")
        viewer.expect_text("has stopped sharing")


def test_another_invitation_ends_the_sharing_and_asks_again(desk, broker):
    desk.connect(f"device=sls&demo=1&relay={broker.address}")
    desk.share()
    desk.page.evaluate(f"location.hash = 'share={'2' * 32}'")
    desk.expect_text("You came here by an invitation")
    expect(desk.button("Stop sharing")).to_have_count(0)


def test_a_viewer_sees_a_gims_settings_and_can_supply_a_voltage_class(desk, broker):
    desk.connect(f"device=gim&demo=1&relay={broker.address}")
    viewer = desk.other_browser(desk.share())
    viewer.tab("Settings")
    expect(viewer.page.locator(".figures > div", has_text="Pole pairs")).to_contain_text("14")

    desk.plug(Sls())
    desk.connect(f"device=sls&relay={broker.address}")
    viewer = desk.other_browser(desk.share())
    expect_live(viewer)
    viewer.tab("Settings")
    viewer.choose("42 V")
    viewer.expect_value("voltage", 36.497)
    expect_live(viewer)
    expect(desk.reading("voltage")).not_to_have_attribute("data-value", re.compile(r"\d"))


def test_without_a_good_relay_the_page_says_how_to_get_one_and_offers_the_report(desk):
    desk.connect("device=sls&demo=1")
    desk.press("Share live")
    desk.expect_text("No relay is set")
    assert b"Support report" in desk.download("Save a report instead")
    for address, advice in ("ws://insecure.test", "needs wss://"), ("mqtt://localhost", "begins with wss://"):
        desk.field("Relay").fill(address)
        desk.expect_text(advice)
        expect(desk.button("Start sharing")).to_be_disabled()


def test_a_link_to_watch_does_not_take_the_page_from_a_running_motor(desk):
    wire = desk.plug(Sls())
    desk.connect(LINK)
    desk.drive("Servo signal", "1500")
    wire.expect(THROTTLE)
    desk.page.evaluate(f"location.hash = 'watch={'0' * 32}'")
    desk.expect_text("Open the link in another tab")
    assert wire.next_frames() == {THROTTLE}


def test_the_hosting_pages_configuration_works_with_tls_and_a_password(desk):
    settings, rules = re.findall(
        r"```ini\n(.*?)```", (PROJECT / "docs/developers/hosting.md").read_text(), re.S
    )
    settings = settings.replace("listener 8884", "listener {port} 127.0.0.1\nsocket_domain ipv4")
    broker = Broker(settings.replace("/etc/mosquitto", "{folder}").replace("1883", "{plain_port}"))
    (broker.folder / "motorbench.acl").write_text(rules)
    certificate = (
        "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out chain.pem"
    )
    for command in certificate, "mosquitto_passwd -c -b passwords motorbench open&sesame":
        subprocess.run(command.split(), cwd=broker.folder, check=True, capture_output=True)
    broker.start()
    try:
        desk.connect("device=sls&demo=1")
        desk.press("Share live")
        desk.field("Relay").fill(f"wss://motorbench:wrong@{broker.host}")
        desk.press("Start sharing")
        desk.expect_text("refuses this page")
        desk.press("Stop sharing")
        desk.field("Relay").fill(f"wss://motorbench:open%26sesame@{broker.host}")
        desk.press("Start sharing")
        expect_live(desk.other_browser(desk.page.locator("[data-live-link]").inner_text()))
    finally:
        broker.close()


@pytest.mark.parametrize("family", ["gdz", "odrive"])
def test_a_viewer_gets_the_speed_of_a_geared_drivers_output_shaft(desk, broker, family):
    desk.connect(f"device={family}&demo=1&relay={broker.address}")
    viewer = desk.other_browser(desk.share())
    desk.drive("Target speed", "30", card(desk, 1))
    viewer.expect_value("speed", 30, tolerance=1, within=card(viewer, 1))
