"""The rules for ID tokens, claims and codes, on input that a sound provider would not give."""

import time

import jwt
import pytest
from cryptography.hazmat.primitives.asymmetric import ec

from goldenhour_admin.sign_in import claims, second_factor
from goldenhour_admin.sign_in.options import GroupRule, OpenIdProvider
from goldenhour_chassis.errors import Unauthorized

RULES = [GroupRule(group="ed", role="nurse", site="city"), GroupRule(group="it", role="admin", site="_")]
PROVIDER = OpenIdProvider(issuer="https://id.test", client_id="us", redirect_uri="https://gh.test/", rules=RULES)
OLD, KEY, STRANGE = (ec.generate_private_key(ec.SECP256R1()) for _ in range(3))
KEYS = [
    "no key",
    {"kty": "RSA"},
    *(jwt.algorithms.ECAlgorithm.to_jwk(key.public_key(), as_dict=True) for key in (OLD, KEY)),
]


def verify(key=KEY, algorithm="ES256", ages=None, **changes):
    now = int(time.time())
    times = {name: now - age for name, age in {"iat": 0, "auth_time": 5, "exp": -60, **(ages or {})}.items()}
    said = {"iss": PROVIDER.issuer, "aud": "us", "sub": "1", "nonce": "n", **times, **changes}
    token = jwt.encode({name: value for name, value in said.items() if value is not None}, key, algorithm)
    return claims.verified(token, KEYS, PROVIDER, "n", begun_ago=20)


@pytest.mark.parametrize(
    "changes", [{}, {"key": OLD}, {"aud": ["us"], "azp": "us"}, {"ages": {"iat": -90, "auth_time": -80}}]
)
def test_a_good_token_passes(changes):
    assert verify(**changes)["sub"] == "1"


@pytest.mark.parametrize(
    "changes",
    [
        {"key": STRANGE},
        {"key": None, "algorithm": "none"},
        {"key": "a secret that the client also has.", "algorithm": "HS256"},
        {"iss": "https://id.test/"},
        {"aud": "them"},
        {"aud": ["us", "them"]},
        {"aud": ["us", "them"], "azp": "us"},
        {"azp": "them"},
        {"nonce": "other"},
        {"nonce": None},
        {"sub": None},
        {"sub": "a\0"},
        {"exp": None},
        {"ages": {"exp": 200}},
        {"ages": {"iat": -200}},
    ],
)
def test_a_bad_token_is_refused(changes):
    with pytest.raises(Unauthorized, match="sso-token-invalid"):
        verify(**changes)


@pytest.mark.parametrize("changes", [{"auth_time": None}, {"ages": {"auth_time": 30}}])
def test_a_login_from_before_she_left_is_refused(changes):
    with pytest.raises(Unauthorized, match="sso-not-fresh"):
        verify(**changes)


def test_groups_are_found_by_name_or_path_and_match_exactly():
    said = {"https://a.test/groups": "ed", "realm": {"roles": ["it", 7, "ED"]}}
    assert claims.groups_in(said, "https://a.test/groups") == ["ed"]
    assert claims.groups_in(said, "realm.roles.deeper") is None
    assert claims.roles_by_site(claims.groups_in(said, "realm.roles"), RULES) == {"_": ["admin"]}

    for token, name, groups in (
        ({"https://a.test/groups": None}, "https://a.test/groups", ["ed"]),
        ({"https://a.test/groups": []}, "https://a.test/groups", []),
        ({"realm": {"roles": None}}, "realm.roles", ["it", "ED"]),
    ):
        assert claims.groups_in(claims.joined(token, said, name), name) == groups


def test_any_name_becomes_storable():
    said = {"preferred_username": "../Zoë Wrona", "name": "A\0\ud800\nB" + "x" * 300, "family_name": ["no"]}
    assert claims.username_in(said) == "zoewrona"
    assert claims.username_in({"preferred_username": "王"}) == "user"
    assert claims.names_in(said)["family_name"] == "A B" + "x" * 252


def test_codes_are_those_of_rfc_6238_and_last_one_step_either_way():
    secret, at = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ", 1111111109
    found = [second_factor.step_of(secret, "081 804", at + off) for off in (-60, -30, 0, 30, 60)]
    assert found == [None, at // 30, at // 30, at // 30, None]
    assert second_factor.step_of(secret, "۲۸۷۰۸۲", 59) == 1
