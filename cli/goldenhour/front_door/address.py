"""Where the front door listens, and by which names it can be reached."""

import errno
import socket
from dataclasses import dataclass

import psutil

from goldenhour.refusal import Refusal

EVERYWHERE = {"0.0.0.0": "127.0.0.1", "::": "::1"}


@dataclass(frozen=True)
class Address:
    host: str
    port: int
    https: bool

    @property
    def url(self) -> str:
        """One that works on this machine."""
        return self.url_for(EVERYWHERE.get(self.host, self.host))

    def url_for(self, name: str) -> str:
        return f"{'https' if self.https else 'http'}://{f'[{name}]' if ':' in name else name}:{self.port}"

    def names(self) -> list[str]:
        if self.host not in EVERYWHERE:
            return [self.host]
        families = {socket.AF_INET, socket.AF_INET6} if ":" in self.host else {socket.AF_INET}
        found = [a.address for card in psutil.net_if_addrs().values() for a in card if a.family in families]
        return [socket.gethostname(), *sorted(address for address in found if "%" not in address), "localhost"]


def listen(host: str, port: int, flag: str = "--port") -> socket.socket:
    """Taken before anything else starts, so that a port in use is reported at once. Port 0 is any free one."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        if not host:
            raise socket.gaierror
        where = socket.getaddrinfo(host, port, family, socket.SOCK_STREAM)[0][4]
        listener = socket.create_server(where, family=family, backlog=2048, dualstack_ipv6=host == "::")
    except (socket.gaierror, ValueError):
        raise Refusal(f"{host!r} is not an address of this machine: choose another with --host.") from None
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise Refusal(f"Port {port} is already in use on {host}: choose another with {flag}.") from None
        if error.errno == errno.EACCES:
            raise Refusal(f"This user may not listen on port {port}: choose one above 1023 with {flag}.") from None
        raise Refusal(f"{host!r} is not an address of this machine: choose another with --host.") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
