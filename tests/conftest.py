"""Fixtures for every area. They import lazily, so tests of pure rules start quickly."""

import pytest

pytest.register_assert_rewrite("tests.support")

FIRST = ("chaos", "deploy", "telemetry", "outages", "cli", "browser")


def pytest_collection_modifyitems(items):
    """Areas with long tests go first, so that no worker is left with one at the end. Mixing them in is slower."""
    items.sort(key=lambda item: FIRST.index(area) if (area := item.path.parent.name) in FIRST else len(FIRST))


@pytest.fixture(scope="session")
async def servers():
    """A real NATS and PostgreSQL. `await servers.new_config()` gives a Config on which nothing has happened."""
    from tests.support.servers import Servers

    async with Servers() as servers:
        yield servers


@pytest.fixture(scope="session")
async def install():
    """One running `goldenhour up`, shared by all tests. A test that breaks things starts its own `Install`."""
    from tests.support.install import Install

    async with Install() as install:
        yield install


@pytest.fixture
async def site(install):
    """A new site on the shared install."""
    return await install.new_site()


@pytest.fixture
async def hospital():
    """A new simulated hospital that receives on every channel."""
    from goldenhour_sandbox.hospital import Hospital

    async with Hospital() as hospital:
        yield hospital


@pytest.fixture
async def central():
    """A new simulator of the central EMS database."""
    from goldenhour_sandbox.central import Central

    async with Central() as central:
        yield central


@pytest.fixture
async def gateway():
    """A new simulator of the HIS Live gateway."""
    from goldenhour_sandbox.gateway import Gateway

    async with Gateway() as gateway:
        yield gateway
