"""What an OpenID provider signs."""

import time

import jwt
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from jwt.algorithms import OKPAlgorithm

from goldenhour_admin.sign_in import claims
from goldenhour_admin.sign_in.options import GroupRule, OpenIdProvider
from goldenhour_chassis.errors import Unauthorized
from tests.fuzz.harness import fuzz, storable

ISSUER = "https://id.test"


def test_an_id_token_is_taken_only_from_our_provider_for_us_and_for_this_sign_in():
    key = Ed25519PrivateKey.from_private_bytes(bytes(32))
    keys = [OKPAlgorithm.to_jwk(key.public_key(), as_dict=True)]
    rule = GroupRule(group="ed", role="nurse", site="city")
    provider = OpenIdProvider(issuer=ISSUER, client_id="us", redirect_uri="https://ed.test/", rules=[rule])

    def read(data):
        about = claims.verified(jwt.PyJWS().encode(data, key, "EdDSA"), keys, provider, "once", 5)
        assert (about["iss"], about["nonce"]) == (ISSUER, "once")
        assert "us" in about["aud"]
        assert int(about["exp"]) > time.time()
        names = claims.names_in(about)
        assert storable(
            about["sub"], claims.username_in(about), names.get("family_name"), *names.get("given_names", ())
        )
        assert claims.roles_by_site(claims.groups_in(about, "realm.roles") or [], [rule]) in ({}, {"city": ["nurse"]})

    token = {"iss": ISSUER, "sub": "7", "aud": ["us"], "nonce": "once", "iat": 1000, "auth_time": 999, "exp": 9 * 10**9}
    person = {"family_name": "Żak", "given_name": "Ewa Maria", "email": "ewa@ed.test", "realm": {"roles": ["ed"]}}
    fuzz(read, [token | person], refuses=Unauthorized, cases=200)
