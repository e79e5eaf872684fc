"""The local authority, and certificates that change while the front door is open."""

import ipaddress
import stat
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.x509.verification import PolicyBuilder, Store, VerificationError

from goldenhour.front_door.https import Https, Pair
from goldenhour.front_door.local_ca import LocalAuthority
from goldenhour.refusal import Refusal
from goldenhour_chassis.names import is_loopback

NOW = datetime(2030, 1, 1, tzinfo=UTC)


def read(path) -> x509.Certificate:
    return x509.load_pem_x509_certificate(path.read_bytes())


def verify(authority: LocalAuthority, leaf: x509.Certificate, name, at=NOW) -> None:
    """By the Web PKI profile that browsers follow."""
    PolicyBuilder().store(Store([read(authority.certificate)])).time(at).build_server_verifier(name).verify(leaf, [])


def test_the_server_certificate_meets_the_rules_of_browsers_and_tablets(tmp_path):
    authority = LocalAuthority(tmp_path / "tls")
    path = authority.server_certificate(["SOR.hospital.example", "127.0.0.2"], NOW)
    leaf = read(path)

    verify(authority, leaf, x509.DNSName("sor.hospital.example"))
    verify(authority, leaf, x509.IPAddress(ipaddress.ip_address("127.0.0.2")))
    with pytest.raises(VerificationError):
        verify(authority, leaf, x509.DNSName("other.example"))
    assert leaf.not_valid_after_utc - leaf.not_valid_before_utc <= timedelta(days=398)
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    assert b"PRIVATE" not in authority.certificate.read_bytes()


def test_the_certificate_is_renewed_for_new_names_or_near_expiry_and_tablets_keep_their_authority(tmp_path):
    authority = LocalAuthority(tmp_path / "tls")
    first = read(authority.server_certificate(["a.example"], NOW))
    root = authority.certificate.read_bytes()

    assert read(authority.server_certificate(["a.example"], NOW + timedelta(days=300))) == first
    verify(authority, read(authority.server_certificate(["b.example"], NOW)), x509.DNSName("b.example"))
    renewed = read(authority.server_certificate(["b.example"], NOW + timedelta(days=340)))
    verify(authority, renewed, x509.DNSName("b.example"), at=NOW + timedelta(days=600))
    assert authority.certificate.read_bytes() == root


def test_a_name_that_no_host_can_have_is_refused(tmp_path):
    with pytest.raises(Refusal, match="neither a host name nor an IP address"):
        LocalAuthority(tmp_path / "tls").server_certificate(["https://sor"], NOW)


def test_a_certificate_with_the_wrong_key_or_no_file_is_refused(tmp_path):
    one, other = (LocalAuthority(tmp_path / name).server_certificate(["a.example"], NOW) for name in "ab")
    with pytest.raises(Refusal, match="its own key"):
        Https(lambda: Pair(one, other))
    with pytest.raises(Refusal, match="cannot be read"):
        Https(lambda: Pair(one, tmp_path / "missing"))


def test_only_loopback_counts_as_private():
    assert all(map(is_loopback, ["127.0.0.1", "127.0.0.2", "::1", "localhost"]))
    assert not any(map(is_loopback, ["0.0.0.0", "::", "", "192.0.2.1", "localhost.example"]))
