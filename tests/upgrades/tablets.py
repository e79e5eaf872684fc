"""Works a release's own web app without a network, and takes what its outbox then holds."""

from typing import Any

from playwright.async_api import Browser, expect

from tests.support.install import Site
from tests.support.tablet import Tablet
from tests.upgrades.records import Records

READ = """async () => {
    const done = (request) => new Promise((resolve, reject) => {
        request.onsuccess = () => resolve(request.result);
        request.onerror = () => reject(request.error);
    });
    const db = await done(indexedDB.open("goldenhour.outbox"));
    const stores = await Promise.all([...db.objectStoreNames].map(async (name) => {
        const store = db.transaction(name).objectStore(name);
        const indexes = [...store.indexNames].map((index) => [index, store.index(index).keyPath]);
        const { keyPath, autoIncrement } = store;
        return { name, options: { keyPath, autoIncrement }, indexes, items: await done(store.getAll()) };
    }));
    db.close();
    return { name: db.name, version: db.version, stores };
}"""

WRITE = """({ name, version, stores }) => new Promise((resolve, reject) => {
    const request = indexedDB.open(name, version);
    request.onupgradeneeded = () => {
        for (const { name, options, indexes, items } of stores) {
            const store = request.result.createObjectStore(name, options);
            for (const index of indexes) store.createIndex(...index);
            for (const item of items) store.put(item);
        }
    };
    request.onsuccess = () => resolve(request.result.close());
    request.onerror = () => reject(request.error);
})"""


def items_of(outbox: dict[str, Any]) -> list[dict[str, Any]]:
    return next(store["items"] for store in outbox["stores"] if store["name"] == "items")


async def open_tablet(browser: Browser, url: str, site: Site, username: str) -> Tablet:
    context = await browser.new_context(
        viewport={"width": 1280, "height": 800}, has_touch=True, locale="en-GB", service_workers="block"
    )
    context.set_default_timeout(60_000)
    expect.set_options(timeout=60_000)
    return Tablet(await context.new_page(), url, site, username)


async def cut_off(tablet: Tablet) -> None:
    await tablet.page.route(
        "**/api/**", lambda route: route.abort() if route.request.method == "PUT" else route.fallback()
    )


async def queue_work(browser: Browser, records: Records) -> dict[str, Any]:
    """One tablet, used by a nurse and then by a crew: a card and its correction, a tap, an emergency and a record."""
    tablet = await open_tablet(browser, records.install.url, records.city, records.nurse)
    page = tablet.page
    call = await records.centre.take(priority="emergency", patient={"family_name": "Бондар", "age_years": 70})
    await records.centre.tap(await records.centre.assign(call, "K1"), "acknowledged")
    await cut_off(tablet)

    await tablet.start()
    await tablet.tap("New or unknown patient")
    for label, text in {"Family name": "Nowak", "Symptoms": "duszność", "Systolic": "150"}.items():
        await tablet.field(label).fill(text)
    await tablet.choose("Triage level", "3 Urgent")
    await tablet.tap("Save card")
    await tablet.sees("Kept on this tablet")
    await tablet.tap("Next patient")
    await tablet.tap("Correct")
    await tablet.choose("Triage level", "1 Immediate")
    await tablet.tap("Save")
    await tablet.sees("Kept on this tablet")
    await tablet.tap("Next patient")
    await tablet.tap("Lock")

    await tablet.sign_in(records.crew)
    await tablet.tap("Set out")
    await tablet.button("Hold for emergency").click(delay=3000)
    await tablet.tap("Write the medical record")
    await tablet.tap("Take the patient from the call")
    await tablet.field("Temperature").fill("38,5")
    await tablet.choose("Outcome", "Improved")
    await tablet.tap("Save")
    await tablet.sees("Waiting to be sent")
    outbox: dict[str, Any] = await page.evaluate(READ)
    await page.context.close()
    return outbox
