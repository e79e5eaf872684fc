"""What a name stands for. The command needs these before it starts anything, so this imports nothing slow."""

from ipaddress import ip_address


def schema_of(service: str) -> str:
    return service.replace("-", "_")


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        # Any other name counts as public, even if it resolves to loopback today.
        return host == "localhost"
