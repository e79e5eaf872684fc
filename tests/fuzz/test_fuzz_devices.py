"""What monitors and hospital systems send over MLLP and serial lines."""

import math
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from goldenhour_formats.hl7 import mllp
from goldenhour_formats.hl7.acknowledgements import Verdict, acknowledge
from goldenhour_formats.hl7.adt import fingerprint, read_adt
from goldenhour_formats.hl7.answers import commit, read_answer
from goldenhour_formats.hl7.captures import read_capture
from goldenhour_formats.hl7.message import NotHl7, read_message
from goldenhour_formats.hl7.oru import read_report
from goldenhour_formats.hl7.report import RANGES
from goldenhour_formats.serial import pm6750, pm6750_packets, s5, s5_records
from tests.fuzz.harness import fuzz, in_bytes, storable
from tests.monitors import messages, s5_frames
from tests.monitors.messages import message, obx

NOW = datetime(2026, 1, 15, tzinfo=UTC)
WARSAW = ZoneInfo("Europe/Warsaw")
NUMBERS = message(
    "PID|||7^^^H^MR||Żółć^Jan",
    f"OBR|1||||||{messages.NOW}",
    obx(messages.HEART_RATE, 88),
    obx(messages.SYSTOLIC, "16.0", "kPa", at="20260115102900.5"),
    obx(messages.TEMPERATURE, "98.6", "[degF]"),
    obx(messages.SPO2, "^97", kind="SN"),
    charset="8859/2",
    encoding="iso-8859-2",
)
WAVES = [
    message(
        f"OBR|1||||||{messages.NOW}",
        obx(messages.LEAD_II, "1^-2^32767^4.5", kind="NA", place="1.1"),
        obx(f"0^{timing}^MDC", value, unit, place="1.1.1"),
        obx("0^MDC_ATTR_NU_MSMT_RES^MDC", "0.005", "mV", place="1.1.2"),
    )
    for timing, value, unit in (("MDC_ATTR_SAMP_RATE", 250, "Hz"), ("MDC_ATTR_TIME_PD_SAMP", 4, "ms"))
]
PID = 'PID|||7^^^H&1.2&ISO^MR~44051401359^^^PESEL||Nowak^Jan^A\\T\\B~X^^^^^^A||19440514|M|||Długa 1^^Łódź^^90-001||""'
PV1 = "PV1||I|ICU^2^3|||ER^1^1|12^Lis^Ewa" + "|" * 12 + "V1" + "|" * 25 + "202601151000|20260116"
ADT = [
    message("EVN|A01|20260115103000", PID, PV1, kind="ADT^A01", asks="AL|NE"),
    message(PID, "MRG|8^^^H", kind="ADT^A40"),
    message("NPU|ICU^2^3|H", kind="ADT^A20"),
]


def check(report):
    for name, found in report.measurements.items():
        assert RANGES[name][0] <= found.value <= RANGES[name][1]
        assert 0 <= found.age < math.inf
    for block in report.ecg:
        assert 25 <= block.sample_rate <= 2000
        assert all(sample is None or abs(sample) <= 1_000_000 for sample in block.samples)


def test_a_monitors_message_gives_only_possible_values():
    assert len(read_report(read_message(NUMBERS)).measurements) == 4
    assert all(read_report(read_message(wave)).ecg for wave in WAVES)
    fuzz(lambda data: check(read_report(read_message(data), WARSAW)), [NUMBERS, *WAVES], refuses=NotHl7, cases=1000)


def test_an_adt_message_gives_only_what_can_be_stored():
    def read(data):
        found = read_message(data)
        adt = read_adt(found, WARSAW)
        assert len(fingerprint(found)) == 32
        assert storable(adt.event, adt.visit_number, adt.ticket, adt.bed_status, *(adt.location or ()))
        if adt.person:
            assert storable(*adt.person.id, adt.person.name, *map(str, adt.person.details.values()))
        assert all(1900 <= at.year <= 9000 for at in (adt.at, adt.admitted_at, adt.discharged_at) if at)

    fuzz(read, ADT, refuses=NotHl7)


def test_our_acknowledgement_of_any_frame_is_one_frame_that_can_be_read():
    def read(data):
        for frame in mllp.FrameReader().feed(mllp.frame(data)):
            sent = acknowledge(read_message(frame.content), Verdict.TAKEN, now=NOW, control_id=1, mode="original")
            if sent:
                assert mllp.FrameReader().feed(mllp.frame(sent)) == [mllp.Frame(sent)]
                assert read_answer(sent, "utf-8").code == "AA"

    fuzz(read, [message(), message(sender="Łóżko", charset="UNICODE UTF-8", asks="AL|AL")], refuses=NotHl7)


def test_only_an_acknowledgement_that_says_so_accepts():
    def read(data):
        if answer := read_answer(data, "cp1250"):
            assert not answer.accepts or b"MSA" in data
            assert read_answer(commit(answer, NOW), "cp1250").code == "CA"

    errors = "ERR||PID^1^3|204^Unknown key^HL70357|E||||Z\\XB3\\y"
    fuzz(read, [message("MSA|AA|12", kind="ACK", asks="AL|"), message("MSA|AE|12|No", errors, kind="ACK")])


def test_frames_and_captures_hold_no_framing():
    def read(data):
        whole, pieces = mllp.FrameReader(400).feed(data), mllp.FrameReader(400)
        assert whole == [frame for at in range(0, len(data), 37) for frame in pieces.feed(data[at : at + 37])]
        assert all(len(frame.content) <= 400 for frame in whole)
        for found in read_capture(data).messages:
            assert found.startswith(b"MSH")
            assert not {*mllp.START, *mllp.END} & {*found}

    fuzz(read, [b"".join(map(mllp.frame, ADT)), (b"FHS|\rBHS|\r" + ADT[0] + b"BTS|1\r").decode().encode("utf-16")])


def test_s5_records_with_a_right_checksum_give_only_possible_values():
    def overwrite(chance, data):
        at = chance.randrange(len(data))
        return (data[:at] + chance.choice((chance.randbytes(2), b"\xff\x7f", b"\0\x80")) + data[at + 2 :])[: len(data)]

    def read(data):
        decoder = s5.Decoder()
        (record,) = s5_records.RecordReader().feed(s5_records.frame(data))
        if report := decoder.read(record):
            check(report)

    frames = (s5_frames.DISPLAYED_VALUES, s5_frames.ECG_AFTER_A_GAP)
    fuzz(
        read,
        [each[1:-2].replace(b"\x7d\x5e", b"\x7e").replace(b"\x7d\x5d", b"\x7d") for each in frames],
        damage=overwrite,
    )


def test_pm6750_packets_with_a_right_checksum_give_only_possible_values():
    def read(data):
        decoder, reader = pm6750.Decoder(), pm6750_packets.PacketReader()
        framed = b"".join(pm6750_packets.frame(*body[:200]) for body in data.split(b"|") if body)
        for now, packet in enumerate(reader.feed(framed + data)):
            if report := decoder.read(packet, now):
                check(report)

    packets = ("0180", "0200501000000000", "030450000000", "030000785d50", "04006150", "05002406")
    fuzz(read, [b"|".join(map(bytes.fromhex, packets))], damage=in_bytes)
