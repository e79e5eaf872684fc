"""Whether an ID token is good, and what its claims mean here. Pure rules."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

import jwt

from goldenhour_admin.sign_in.options import GroupRule, OpenIdProvider
from goldenhour_chassis.errors import Unauthorized
from goldenhour_contracts.people import Role

Claims = Mapping[str, Any]

ALGORITHMS = ("RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA")
CLOCK_LEEWAY_SECONDS = 120
ROUNDING_SECONDS = 2


def bad_token(why: str) -> Unauthorized:
    return Unauthorized("sso-token-invalid", f"The provider's ID token was refused: {why}.")


def _signed(token: str, keys: Iterable[object], provider: OpenIdProvider) -> Claims:
    header = jwt.get_unverified_header(token)
    if (algorithm := header.get("alg")) not in ALGORITHMS:
        raise bad_token("it is not signed with a public-key algorithm")
    for key in keys:
        if not isinstance(key, dict) or key.get("use", "sig") != "sig" or key.get("alg", algorithm) != algorithm:
            continue
        if header.get("kid") not in (None, key.get("kid")):
            continue
        try:
            return jwt.decode(
                token,
                jwt.PyJWK(key, algorithm),
                algorithms=[algorithm],
                audience=provider.client_id,
                issuer=provider.issuer,
                leeway=CLOCK_LEEWAY_SECONDS,
                options={"require": ["iss", "sub", "aud", "exp", "iat"]},
            )
        except (jwt.InvalidSignatureError, jwt.InvalidKeyError, jwt.PyJWKError, ValueError, TypeError):
            continue
    raise bad_token("none of the provider's keys has signed it")


def verified(token: str, keys: Iterable[object], provider: OpenIdProvider, nonce: str, begun_ago: float) -> Claims:
    """By section 3.1.3.7 of OpenID Connect Core. `begun_ago` is how long ago we sent her to the provider."""
    try:
        claims = _signed(token, keys, provider)
    except (jwt.ExpiredSignatureError, jwt.ImmatureSignatureError):
        raise bad_token("it is not valid at this time, so compare the two clocks") from None
    except jwt.PyJWTError as error:
        raise bad_token(type(error).__name__) from None
    if claims["aud"] not in (provider.client_id, [provider.client_id]):
        raise bad_token("it is also for other clients")
    if claims.get("azp", provider.client_id) != provider.client_id:
        raise bad_token("it was issued to another client")
    if claims.get("nonce") != nonce:
        raise bad_token("it belongs to another sign-in")
    if not 0 < len(claims["sub"]) <= 255 or not claims["sub"].isprintable():
        raise bad_token("its subject is unusable")
    # Both times are by the provider's clock, so a difference from ours does not count.
    asked, issued = claims.get("auth_time"), int(claims["iat"])
    fresh = isinstance(asked, int | float) and issued - asked <= begun_ago + ROUNDING_SECONDS
    if provider.fresh_login and not fresh:
        raise Unauthorized("sso-not-fresh", "The ID token's `auth_time` does not show that the provider asked anew.")
    return claims


def groups_in(claims: Claims, name: str) -> list[str] | None:
    """None where the claim is absent. A name with dots is tried whole first, since some are URLs."""
    found: object = claims.get(name)
    if found is None:
        found = claims
        for part in name.split("."):
            found = found.get(part) if isinstance(found, Mapping) else None
    if isinstance(found, list):
        return [group for group in found if isinstance(group, str)]
    return [found] if isinstance(found, str) else None


def groups_elsewhere(claims: Claims, name: str) -> bool:
    """The provider only says where her groups are (Core, 5.6.2), as Entra ID does for someone who has many."""
    pointers = claims.get("_claim_names")
    return isinstance(pointers, Mapping) and (name in pointers or name.partition(".")[0] in pointers)


def joined(token: Claims, user_info: Claims, groups_claim: str) -> Claims:
    """The ID token's claims win, except where they say nothing."""
    both = {**user_info, **{name: value for name, value in token.items() if value is not None}}
    if groups_in(token, groups_claim) is None:
        both[groups_claim] = groups_in(user_info, groups_claim)
        if groups_elsewhere(user_info, groups_claim):
            both["_claim_names"] = user_info["_claim_names"]
    return both


def roles_by_site(groups: Iterable[str], rules: Iterable[GroupRule]) -> dict[str, list[Role]]:
    """A site's roles never join those for the whole install, where they would hold at every site."""
    hers = set(groups)
    roles: dict[str, set[Role]] = {}
    for rule in rules:
        if rule.group in hers:
            roles.setdefault(rule.site, set()).add(rule.role)
    return {site: sorted(roles[site]) for site in sorted(roles)}


def _text(claims: Claims, name: str) -> str:
    value = claims.get(name)
    kept = (
        (c for c in value if c.isspace() or unicodedata.category(c) not in ("Cc", "Cs")) if type(value) is str else ""
    )
    return " ".join("".join(kept).split())[:255]


def username_in(claims: Claims) -> str:
    """Only a label: it ties her to no account."""
    wish = unicodedata.normalize("NFKD", _text(claims, "preferred_username") or _text(claims, "email")).lower()
    return re.sub(r"[^a-z0-9._@-]", "", wish).lstrip("._@-")[:56] or "user"


def names_in(claims: Claims) -> dict[str, Any]:
    """Empty where the provider gives none."""
    if family_name := _text(claims, "family_name"):
        return {"family_name": family_name, "given_names": _text(claims, "given_name").split()}
    return {"family_name": name, "given_names": []} if (name := _text(claims, "name")) else {}
