"""A real OpenID provider on loopback: npm's `oidc-provider`, which is OpenID Certified. Any password will do."""

import asyncio
import json
import re
import ssl
from contextlib import asynccontextmanager
from pathlib import Path
from subprocess import DEVNULL, PIPE
from urllib.parse import parse_qsl, urlsplit

import httpx

from goldenhour.local.ports import free_port
from tests.standards.hospital_ca import HospitalCa
from tests.support.outside import CHECKOUT, require

CLIENT_SECRET = "the client's secret: 100% + more"


class OpenIdProvider:
    def __init__(self, file: Path, redirect_uri: str, authority: HospitalCa | None) -> None:
        self._file, self._redirect_uri = file, redirect_uri
        self.issuer = f"{'https' if authority else 'http'}://127.0.0.1:{free_port()}"
        self.ca_certificate = authority.certificate if authority else ""
        self._state = {"issuer": self.issuer, "key": "first", "people": {}}
        self.change(
            client={"client_id": "goldenhour", "client_secret": CLIENT_SECRET, "redirect_uris": [redirect_uri]},
            tls=authority and dict(zip(("cert", "key"), authority.issue(), strict=True)),
        )

    def change(self, **state) -> None:
        """`down`; a bare `token_status`; or a new `key`, with which it starts afresh, and `claims_in_token`."""
        self._state |= state
        draft = self._file.with_suffix(".new")
        draft.write_text(json.dumps(self._state))
        draft.replace(self._file)

    def knows(self, subject: str, **claims) -> None:
        self.change(people=self._state["people"] | {subject: claims})

    def settings(self, *rules: tuple[str, str, str], **more):
        provider = {"issuer": self.issuer, "client_id": "goldenhour", "redirect_uri": self._redirect_uri}
        provider["rules"] = [dict(zip(("group", "role", "site"), rule, strict=True)) for rule in rules]
        return {"provider": {**provider, "ca_certificate": self.ca_certificate, **more}, "client_secret": CLIENT_SECRET}

    def browser(self) -> httpx.AsyncClient:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        context.load_verify_locations(cadata=self.ca_certificate)
        return httpx.AsyncClient(verify=context, trust_env=False, timeout=60)

    async def visit(self, browser: httpx.AsyncClient, url: str, subject: str) -> dict[str, str]:
        """Fills in its pages, and gives what it puts in the address that it sends her back to."""
        answer = await browser.get(url)
        while not (target := answer.headers.get("location", "")).startswith(self._redirect_uri):
            if target:
                answer = await browser.get(answer.url.join(target))
            else:
                prompt = re.search(r'name="prompt" value="(\w+)"', answer.raise_for_status().text)[1]
                answer = await browser.post(answer.url, data={"prompt": prompt, "login": subject, "password": "any"})
        return dict(parse_qsl(urlsplit(target).fragment or urlsplit(target).query))


@asynccontextmanager
async def openid_provider(folder: Path, redirect_uri: str, *, tls: bool = False):
    require((CHECKOUT / "web/node_modules/oidc-provider").exists(), "needs the web app's packages: run `make install`")
    file = folder / "provider.json"
    provider = OpenIdProvider(file, redirect_uri, HospitalCa() if tls else None)
    script = Path(__file__).with_suffix(".mjs")
    process = await asyncio.create_subprocess_exec("node", script, file, stdin=PIPE, stdout=PIPE, stderr=DEVNULL)
    try:
        while (line := await process.stdout.readline()) != b"listening\n":
            assert line, "the provider did not start"
        yield provider
    finally:
        process.stdin.close()
        await process.communicate()
