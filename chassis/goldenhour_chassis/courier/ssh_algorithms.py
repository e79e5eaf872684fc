"""The SSH algorithms that are on by default, and those that a destination may add. Importing this loads asyncssh."""

from collections.abc import Collection
from dataclasses import dataclass

from asyncssh import encryption, kex, mac, public_key


@dataclass(frozen=True)
class Family:
    title: str
    usual: tuple[str, ...]
    possible: tuple[str, ...]

    def allowed(self, extra: Collection[str]) -> list[str]:
        """The extra ones come last, so a server that learns better ones gets those."""
        return [*self.usual, *(name for name in self.possible if name in extra and name not in self.usual)]


def _family(title: str, usual: list[bytes], possible: list[bytes]) -> Family:
    def names(algorithms: list[bytes]) -> tuple[str, ...]:
        return tuple(name.decode() for name in algorithms if not name.startswith(b"gss-"))

    return Family(title, names(usual), names(possible))


KEY_EXCHANGE = _family("key exchange", kex.get_default_kex_algs(), kex.get_kex_algs())
HOST_KEY = _family(
    "host key",
    sorted(public_key.get_default_public_key_algs(), key=lambda name: (name != b"ssh-ed25519", b"rsa" in name)),
    public_key.get_public_key_algs(),
)
CIPHER = _family(
    "cipher",
    # asyncssh's first choice, ChaCha20, takes it several times as long for each packet.
    sorted(encryption.get_default_encryption_algs(), key=lambda name: b"-gcm@" not in name),
    encryption.get_encryption_algs(),
)
MAC = _family("MAC", mac.get_default_mac_algs(), mac.get_mac_algs())

KNOWN = frozenset(name for family in (KEY_EXCHANGE, HOST_KEY, CIPHER, MAC) for name in family.possible)
