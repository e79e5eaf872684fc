"""monitor-reader on a real NATS. The tests answer for `admin`, to control when it is there."""

from contextlib import suppress
from urllib.parse import unquote, urlsplit

from prometheus_client import REGISTRY

from goldenhour.isolation.credentials import password_of
from goldenhour.local.ports import free_port
from goldenhour_chassis.bus import NoAnswer
from goldenhour_chassis.service import Runtime, Service
from goldenhour_contracts.base import Message
from goldenhour_contracts.monitors import MonitorState, Snapshot, TakeSnapshot
from goldenhour_contracts.settings import ListMonitors, Monitor, MonitorList, ReloadMonitors, SiteMonitor
from goldenhour_monitor_reader.service import SERVICE
from tests.support.waiting import eventually


class Ward:
    def __init__(self, config, stack):
        self.config, self.stack = config, stack
        self.monitors = {}
        self.admin_is_there = True
        self.times_asked = 0
        self.states = []

    async def open(self):
        def set_up(runtime):
            runtime.bus.answer(ListMonitors.subject, ListMonitors, self.list_monitors)

        self.bus = (await self.run(Service("admin", set_up))).bus
        listening = self.bus.listen(
            MonitorState.subject.format(site="city", monitor="*"),
            lambda _, body: self.states.append(MonitorState.model_validate_json(body)),
        )
        await self.stack.enter_async_context(listening)
        self.reader = await self.run(SERVICE)

    async def run(self, service):
        runtime = Runtime(service, self.config)
        runtime.start()
        self.stack.push_async_callback(runtime.stop)
        await runtime.ready()
        return runtime

    async def list_monitors(self, *_):
        self.times_asked += 1
        if not self.admin_is_there:
            raise ConnectionError
        listed = [SiteMonitor(site="city", timezone="UTC", name=n, monitor=m) for n, m in self.monitors.items()]
        return MonitorList(monitors=listed)

    async def ask(self, subject, request, answer):
        async def answered():
            with suppress(NoAnswer):
                return await self.bus.ask(subject, request, answer, timeout=10)

        return await eventually(answered)

    async def reload(self):
        await self.ask(ReloadMonitors.subject, ReloadMonitors(), Message)

    async def put(self, name="bay", port=None, **settings):
        self.monitors[name] = Monitor(port=port or free_port(), **settings)
        await self.reload()
        return self.monitors[name].port

    async def snapshot(self, name="bay"):
        return await self.ask(TakeSnapshot.subject.format(site="city", monitor=name), TakeSnapshot(), Snapshot)

    async def offers(self, name="bay"):
        return {vital: reading.value for vital, reading in (await self.snapshot(name)).state.readings.items()}

    async def metric(self, name, monitor="bay", **labels):
        await self.reader.measure()
        return REGISTRY.get_sample_value(f"goldenhour_monitor_{name}", {"site": "city", "monitor": monitor, **labels})

    def url_of(self, service):
        """With that service's own credential, where the config has the operator's."""
        parts = urlsplit(self.config.nats_url.get_secret_value())
        return f"nats://{service}:{password_of(service, unquote(parts.password))}@{parts.hostname}:{parts.port}"
