"""A tablet in a nurse's hands."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from typing import Any

from playwright.async_api import Locator, Page, expect

from tests.support.install import Site

PASSWORD = "a long enough password"


async def add_user(site: Site, role: str, given_name: str = "Anna", family_name: str = "Wrona") -> str:
    """Gives the user name, which is unique across the install."""
    username = f"{given_name.lower()}-{role}-{site.id}"
    body = {"password": PASSWORD, "roles": [role], "given_names": [given_name], "family_name": family_name}
    await site.put_setting(f"/users/{username}", body)
    return username


@dataclass
class Tablet:
    page: Page
    url: str
    site: Site
    username: str

    def field(self, label: str) -> Locator:
        return self.page.get_by_role("textbox", name=label)

    def button(self, name: str) -> Locator:
        return self.page.get_by_role("button", name=name).or_(self.page.get_by_role("link", name=name))

    async def tap(self, name: str) -> None:
        await self.button(name).first.tap()

    async def choose(self, group: str, option: str) -> None:
        await self.page.get_by_role("group", name=group).get_by_role("button", name=option, exact=True).tap()

    async def sees(self, text: str) -> None:
        await expect(self.page.get_by_text(text).first).to_be_visible()

    async def sign_in(self, username: str | None = None) -> None:
        await self.field("User name").fill(username or self.username)
        await self.page.get_by_label("Password").fill(PASSWORD)
        await self.tap("Sign in")
        await expect(self.page.locator(".shell > header")).to_be_visible()

    async def start(self) -> None:
        await self.page.goto(self.url)
        await self.sign_in()

    async def start_card(self) -> None:
        await self.start()
        await self.tap("New or unknown patient")
        await self.choose("Triage level", "3 Urgent")

    @asynccontextmanager
    async def beginning_a_stay(self) -> AsyncIterator[None]:
        """Around opening a card. What a monitor measures before the server has begun the stay is not the card's."""
        async with self.page.expect_response(lambda answer: "/stays/" in answer.url and answer.request.method == "PUT"):
            yield

    async def save(self) -> dict[str, Any]:
        """Saves, and gives the card as the server has it."""
        await self.tap("Save card")
        return await self.saved()

    async def saved(self) -> dict[str, Any]:
        await expect(self.page.get_by_role("heading", name="Card saved")).to_be_visible()
        card_id = self.page.url.rsplit("/", 1)[1]
        return (await self.site.api.get(f"/api/triage/{self.site.id}/cards/{card_id}")).raise_for_status().json()

    async def visits(self) -> list[dict[str, Any]]:
        return (await self.site.api.get(f"/api/triage/{self.site.id}/visits")).json()["visits"]
