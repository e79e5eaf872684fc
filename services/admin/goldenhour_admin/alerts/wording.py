"""A notice's words: ours alone, from codes, names of settings and counts. All but English is model-translated."""

from datetime import datetime
from typing import Literal
from uuid import UUID
from zoneinfo import ZoneInfo

from goldenhour_admin.alerts.rules import Cause, Topic
from goldenhour_admin.alerts.store import Alert
from goldenhour_contracts.base import Message
from goldenhour_contracts.settings import Site
from goldenhour_formats.calendars import write_day

WORDS = {
    "en": {
        "failing.emergency": "emergency account {name} signed in",
        "cause.emergency": "If nobody expected this, change its password and read the audit trail.",
        "failing.link": "destination {name} is failing",
        "failing.parked": "destination {name} has parked deliveries",
        "failing.monitor": "monitor {name} is silent",
        "failing.service": "service {name} does not answer",
        "failing.bus": "NATS does not answer",
        "failing.void": "a card was voided",
        "failing.disk-low": "the server's disk is nearly full",
        "failing.disk-full": "the server's disk is full",
        "failing.backup": "there is no recent backup",
        "failing.certificate": "certificate {name} needs renewing",
        "recovered.link": "destination {name} works again",
        "recovered.parked": "destination {name} has no more parked deliveries",
        "recovered.monitor": "monitor {name} sends again",
        "recovered.service": "service {name} answers again",
        "recovered.bus": "NATS answers again",
        "recovered.disk-low": "the server's disk has enough room",
        "recovered.disk-full": "saves are accepted again",
        "recovered.backup": "there is a recent backup",
        "recovered.certificate": "certificate {name} is renewed",
        "removed": "{name} is no longer watched",
        "cause.refused": "It refuses our credentials. Correct them in the console.",
        "cause.down": "It cannot be reached, or answers with errors. Deliveries are kept and tried again.",
        "cause.clock": "It refuses our heartbeat, since its clock and ours differ. Check this server's time service.",
        "cause.paused": "It is paused, and deliveries have waited too long. Resume it in the console.",
        "cause.waiting": "Deliveries have waited too long. They are kept; the delivery log says why.",
        "cause.parked": "They will not arrive until someone retries or dismisses them in the delivery log.",
        "cause.monitor": "It has sent nothing. Check its power, cable and network.",
        "cause.service": "Nothing passes through it until it is back. See the status page.",
        "cause.bus": "Cards are saved but not delivered, and tablets get nothing from monitors.",
        "cause.void": "The hospital system may need a manual correction. The status page lists the card.",
        "cause.disk-low": "Saves will be refused when it is full. Free some space or enlarge it.",
        "cause.disk-full": "Saves are refused, and tablets keep their cards. Free some space, and saving resumes.",
        "cause.backup-old": "The last one is too old, or none was made. Make one now.",
        "cause.backup-failed": "The scheduled backup failed. The command goldenhour doctor says why.",
        "cause.certificate-expiring": "Connections will fail once it expires.",
        "cause.certificate-expired": "It has expired, so connections fail.",
        "count.link": "Waiting: {count}",
        "count.parked": "Parked: {count}",
        "since": "Since: {time}",
        "until": "Until: {time}",
        "expires": "Valid until: {time}",
        "test": "test of alerts",
        "test.text": "Alerts reach this address. Nothing is wrong.",
    },
    "pl": {
        "failing.emergency": "zalogowano się na konto awaryjne {name}",
        "cause.emergency": "Jeśli nikt się tego nie spodziewał, zmień jego hasło i przejrzyj dziennik audytu.",
        "failing.link": "awaria odbiorcy {name}",
        "failing.parked": "odbiorca {name} ma odrzucone wysyłki",
        "failing.monitor": "monitor {name} milczy",
        "failing.service": "usługa {name} nie odpowiada",
        "failing.bus": "NATS nie odpowiada",
        "failing.void": "anulowano kartę",
        "failing.disk-low": "dysk serwera jest prawie pełny",
        "failing.disk-full": "dysk serwera jest pełny",
        "failing.backup": "brak aktualnej kopii zapasowej",
        "failing.certificate": "certyfikat {name} wymaga odnowienia",
        "recovered.link": "odbiorca {name} znów działa",
        "recovered.parked": "odbiorca {name} nie ma już odrzuconych wysyłek",
        "recovered.monitor": "monitor {name} znów nadaje",
        "recovered.service": "usługa {name} znów odpowiada",
        "recovered.bus": "NATS znów odpowiada",
        "recovered.disk-low": "na dysku serwera jest dość miejsca",
        "recovered.disk-full": "zapis znów działa",
        "recovered.backup": "kopia zapasowa jest aktualna",
        "recovered.certificate": "certyfikat {name} został odnowiony",
        "removed": "{name}: koniec nadzoru",
        "cause.refused": "Odrzuca nasze dane logowania. Popraw je w konsoli.",
        "cause.down": "Jest nieosiągalny lub zwraca błędy. Wysyłki są zachowane i ponawiane.",
        "cause.clock": "Odrzuca nasz sygnał życia, bo zegary się różnią. Sprawdź usługę czasu na tym serwerze.",
        "cause.paused": "Jest wstrzymany, a wysyłki czekają zbyt długo. Wznów go w konsoli.",
        "cause.waiting": "Wysyłki czekają zbyt długo. Są zachowane; przyczynę podaje dziennik wysyłek.",
        "cause.parked": "Nie dotrą, dopóki ktoś ich nie ponowi lub nie pominie w dzienniku wysyłek.",
        "cause.monitor": "Nic nie wysyła. Sprawdź zasilanie, kabel i sieć.",
        "cause.service": "Nic przez nią nie przechodzi, dopóki nie wróci. Zobacz stronę stanu.",
        "cause.bus": "Karty są zapisywane, ale nie wysyłane, a tablety nie dostają danych z monitorów.",
        "cause.void": "System szpitalny może wymagać ręcznej korekty. Kartę wskazuje strona stanu.",
        "cause.disk-low": "Gdy się zapełni, zapis będzie niemożliwy. Zwolnij miejsce lub powiększ dysk.",
        "cause.disk-full": "Zapis jest wstrzymany, a tablety przechowują karty. Zwolnij miejsce: reszta ruszy sama.",
        "cause.backup-old": "Ostatnia jest zbyt stara albo nie zrobiono żadnej. Zrób ją teraz.",
        "cause.backup-failed": "Zaplanowana kopia się nie udała. Przyczynę poda polecenie goldenhour doctor.",
        "cause.certificate-expiring": "Gdy wygaśnie, połączenia przestaną działać.",
        "cause.certificate-expired": "Wygasł, więc połączenia nie działają.",
        "count.link": "Oczekujące: {count}",
        "count.parked": "Odrzucone: {count}",
        "since": "Od: {time}",
        "until": "Do: {time}",
        "expires": "Ważny do: {time}",
        "test": "test alertów",
        "test.text": "Alerty docierają pod ten adres. Wszystko w porządku.",
    },
    "uk": {
        "failing.emergency": "вхід з аварійного облікового запису {name}",
        "cause.emergency": "Якщо цього ніхто не очікував, змініть його пароль і перегляньте журнал аудиту.",
        "failing.link": "збій одержувача {name}",
        "failing.parked": "одержувач {name} має відкладені надсилання",
        "failing.monitor": "монітор {name} мовчить",
        "failing.service": "служба {name} не відповідає",
        "failing.bus": "NATS не відповідає",
        "failing.void": "картку анульовано",
        "failing.disk-low": "диск сервера майже заповнений",
        "failing.disk-full": "диск сервера заповнений",
        "failing.backup": "немає свіжої резервної копії",
        "failing.certificate": "сертифікат {name} треба оновити",
        "recovered.link": "одержувач {name} знову працює",
        "recovered.parked": "одержувач {name} більше не має відкладених надсилань",
        "recovered.monitor": "монітор {name} знову надсилає дані",
        "recovered.service": "служба {name} знову відповідає",
        "recovered.bus": "NATS знову відповідає",
        "recovered.disk-low": "на диску сервера достатньо місця",
        "recovered.disk-full": "збереження знову працює",
        "recovered.backup": "є свіжа резервна копія",
        "recovered.certificate": "сертифікат {name} оновлено",
        "removed": "{name}: нагляд припинено",
        "cause.refused": "Він відхиляє наші облікові дані. Виправте їх у консолі.",
        "cause.down": "Він недосяжний або відповідає помилками. Надсилання збережено, спроби тривають.",
        "cause.clock": "Він відхиляє наш сигнал, бо годинники розходяться. Перевірте службу часу на цьому сервері.",
        "cause.paused": "Його призупинено, а надсилання чекають задовго. Відновіть його в консолі.",
        "cause.waiting": "Надсилання чекають задовго. Їх збережено; причину вказано в журналі надсилань.",
        "cause.parked": "Вони не надійдуть, доки хтось не повторить або не відхилить їх у журналі надсилань.",
        "cause.monitor": "Він нічого не надсилає. Перевірте живлення, кабель і мережу.",
        "cause.service": "Доки вона не повернеться, через неї нічого не проходить. Див. сторінку стану.",
        "cause.bus": "Картки зберігаються, але не надсилаються, а планшети не отримують даних із моніторів.",
        "cause.void": "Лікарняна система може потребувати ручного виправлення. Картку вказано на сторінці стану.",
        "cause.disk-low": "Коли він заповниться, збереження припиниться. Звільніть місце або збільште диск.",
        "cause.disk-full": "Збереження припинено, картки лишаються на планшетах. Звільніть місце, і воно відновиться.",
        "cause.backup-old": "Остання застаріла або жодної не створено. Створіть її зараз.",
        "cause.backup-failed": "Запланована копія не вдалася. Причину покаже команда goldenhour doctor.",
        "cause.certificate-expiring": "Коли його строк мине, з’єднання перестануть працювати.",
        "cause.certificate-expired": "Його строк минув, тож з’єднання не працюють.",
        "count.link": "Очікують: {count}",
        "count.parked": "Відкладено: {count}",
        "since": "Від: {time}",
        "until": "До: {time}",
        "expires": "Чинний до: {time}",
        "test": "перевірка сповіщень",
        "test.text": "Сповіщення надходять на цю адресу. Усе гаразд.",
    },
    "zh-TW": {
        "failing.emergency": "緊急帳號 {name} 已登入",
        "cause.emergency": "若非預期，請變更其密碼並查看稽核紀錄。",
        "failing.link": "傳送目的地 {name} 發生故障",
        "failing.parked": "傳送目的地 {name} 有擱置的傳送",
        "failing.monitor": "監視器 {name} 沒有訊號",
        "failing.service": "服務 {name} 沒有回應",
        "failing.bus": "NATS 沒有回應",
        "failing.void": "有一張檢傷單已作廢",
        "failing.disk-low": "伺服器磁碟即將用完",
        "failing.disk-full": "伺服器磁碟已滿",
        "failing.backup": "沒有近期的備份",
        "failing.certificate": "憑證 {name} 需要更新",
        "recovered.link": "傳送目的地 {name} 已恢復",
        "recovered.parked": "傳送目的地 {name} 已無擱置的傳送",
        "recovered.monitor": "監視器 {name} 已恢復傳送",
        "recovered.service": "服務 {name} 已恢復回應",
        "recovered.bus": "NATS 已恢復回應",
        "recovered.disk-low": "伺服器磁碟空間已足夠",
        "recovered.disk-full": "已恢復儲存",
        "recovered.backup": "已有近期的備份",
        "recovered.certificate": "憑證 {name} 已更新",
        "removed": "已不再監看 {name}",
        "cause.refused": "對方拒絕我們的登入資料，請在管理主控台更正。",
        "cause.down": "無法連線或回應錯誤。待傳送的資料會保留並重試。",
        "cause.clock": "雙方時鐘不一致，對方拒絕心跳訊號。請檢查本伺服器的校時服務。",
        "cause.paused": "已暫停，且傳送等候過久。請在管理主控台恢復。",
        "cause.waiting": "傳送等候過久。資料已保留，原因請見傳送紀錄。",
        "cause.parked": "須有人在傳送紀錄中重試或略過，否則不會送達。",
        "cause.monitor": "未傳來任何資料。請檢查電源、線材與網路。",
        "cause.service": "恢復之前，資料無法經由它處理。請查看狀態頁面。",
        "cause.bus": "檢傷單會儲存但不會傳送，平板也收不到監視器資料。",
        "cause.void": "醫院系統可能需要人工更正。狀態頁面列有該檢傷單。",
        "cause.disk-low": "磁碟滿了就無法儲存。請釋出空間或擴充磁碟。",
        "cause.disk-full": "目前無法儲存，檢傷單會留在平板上。釋出空間後會自動恢復。",
        "cause.backup-old": "上次備份過久，或從未備份。請立即備份。",
        "cause.backup-failed": "排程備份失敗。執行 goldenhour doctor 可查看原因。",
        "cause.certificate-expiring": "到期後連線將會失敗。",
        "cause.certificate-expired": "已到期，連線會失敗。",
        "count.link": "等候中：{count}",
        "count.parked": "已擱置：{count}",
        "since": "開始：{time}",
        "until": "結束：{time}",
        "expires": "有效期限：{time}",
        "test": "警示測試",
        "test.text": "警示可送達此地址，一切正常。",
    },
    "fa": {
        "failing.emergency": "ورود با حساب اضطراری {name}",
        "cause.emergency": "اگر کسی انتظار آن را نداشت، گذرواژه‌اش را عوض کنید و ردّ ممیزی را بخوانید.",
        "failing.link": "مقصد {name} دچار خطاست",
        "failing.parked": "مقصد {name} ارسال‌های متوقف‌شده دارد",
        "failing.monitor": "مانیتور {name} داده‌ای نمی‌فرستد",
        "failing.service": "سرویس {name} پاسخ نمی‌دهد",
        "failing.bus": "سرور NATS پاسخ نمی‌دهد",
        "failing.void": "یک کارت باطل شد",
        "failing.disk-low": "دیسک سرور تقریباً پر است",
        "failing.disk-full": "دیسک سرور پر است",
        "failing.backup": "نسخهٔ پشتیبان تازه‌ای وجود ندارد",
        "failing.certificate": "گواهی {name} باید تمدید شود",
        "recovered.link": "مقصد {name} دوباره کار می‌کند",
        "recovered.parked": "مقصد {name} دیگر ارسال متوقف‌شده ندارد",
        "recovered.monitor": "مانیتور {name} دوباره داده می‌فرستد",
        "recovered.service": "سرویس {name} دوباره پاسخ می‌دهد",
        "recovered.bus": "سرور NATS دوباره پاسخ می‌دهد",
        "recovered.disk-low": "دیسک سرور فضای کافی دارد",
        "recovered.disk-full": "ذخیره دوباره انجام می‌شود",
        "recovered.backup": "نسخهٔ پشتیبان تازه موجود است",
        "recovered.certificate": "گواهی {name} تمدید شد",
        "removed": "پایش {name} پایان یافت",
        "cause.refused": "اطلاعات ورود ما را نمی‌پذیرد. آن را در کنسول اصلاح کنید.",
        "cause.down": "در دسترس نیست یا خطا می‌دهد. ارسال‌ها نگه داشته و تکرار می‌شوند.",
        "cause.clock": "ضربان ما را به‌دلیل اختلاف ساعت نمی‌پذیرد. سرویس زمان این سرور را بررسی کنید.",
        "cause.paused": "متوقف است و ارسال‌ها بیش از حد منتظر مانده‌اند. آن را در کنسول از سر بگیرید.",
        "cause.waiting": "ارسال‌ها بیش از حد منتظر مانده‌اند. محفوظ‌اند و علت در گزارش ارسال آمده است.",
        "cause.parked": "تا کسی در گزارش ارسال آن‌ها را تکرار یا رد نکند، نمی‌رسند.",
        "cause.monitor": "چیزی نفرستاده است. برق، کابل و شبکهٔ آن را بررسی کنید.",
        "cause.service": "تا بازنگردد چیزی از آن نمی‌گذرد. صفحهٔ وضعیت را ببینید.",
        "cause.bus": "کارت‌ها ذخیره می‌شوند ولی ارسال نمی‌شوند و تبلت‌ها از مانیتورها چیزی نمی‌گیرند.",
        "cause.void": "شاید سامانهٔ بیمارستان اصلاح دستی بخواهد. کارت در صفحهٔ وضعیت آمده است.",
        "cause.disk-low": "با پر شدن آن ذخیره متوقف می‌شود. فضا آزاد کنید یا دیسک را بزرگ‌تر کنید.",
        "cause.disk-full": "ذخیره متوقف است و کارت‌ها در تبلت‌ها می‌مانند. فضا آزاد کنید؛ بقیه خودکار انجام می‌شود.",
        "cause.backup-old": "آخرین نسخه قدیمی است یا نسخه‌ای گرفته نشده است. اکنون پشتیبان بگیرید.",
        "cause.backup-failed": "پشتیبان‌گیری زمان‌بندی‌شده ناموفق بود. فرمان goldenhour doctor علت را می‌گوید.",
        "cause.certificate-expiring": "با انقضای آن اتصال‌ها برقرار نمی‌شوند.",
        "cause.certificate-expired": "منقضی شده است و اتصال‌ها برقرار نمی‌شوند.",
        "count.link": "در انتظار: {count}",
        "count.parked": "متوقف‌شده: {count}",
        "since": "از: {time}",
        "until": "تا: {time}",
        "expires": "معتبر تا: {time}",
        "test": "آزمایش هشدارها",
        "test.text": "هشدارها به این نشانی می‌رسند. مشکلی نیست.",
    },
}


class Notice(Message):
    """What a webhook gets, with an `id` added."""

    title: str
    text: str
    site: str
    state: Literal["failing", "recovered", "removed", "test"]
    alert_id: UUID | None = None
    topic: Topic | None = None
    name: str | None = None
    cause: Cause | None = None
    count: int | None = None
    since: datetime | None = None
    until: datetime | None = None
    expires_at: datetime | None = None


def _words(site: Site) -> dict[str, str]:
    return WORDS.get(site.language, WORDS["en"])


def _title(site: Site, what: str) -> str:
    name = " ".join("".join(letter if letter.isprintable() else " " for letter in site.name).split())
    # `=?` starts an encoded word, which can hold a line break; chat tools read `<...>` as a link or a mention.
    name = name.replace("=?", "= ?").replace("<", "‹").replace(">", "›")
    return f"Goldenhour, {name}: {what}"


def about(alert: Alert, site: Site) -> Notice:
    words = _words(site)

    def line(key: str, moment: datetime) -> str:
        there = moment.astimezone(ZoneInfo(site.timezone))
        time = f"{write_day(there.date(), site.calendar)} {there:%H:%M %Z}"
        # The mark keeps a Persian line from reordering the time's parts.
        return words[key].format(time=f"\u200e{time}" if site.language == "fa" else time)

    state: Literal["failing", "recovered", "removed"] = alert.ending or "failing"
    what = words["removed" if state == "removed" else f"{state}.{alert.topic}"].format(name=alert.name or "NATS")
    until, count = (alert.ended_at, None) if alert.ending else (None, alert.count)
    lines = [_title(site, what)]
    if not alert.ending:
        lines.append(words[f"cause.{alert.cause}"])
    lines.append(line("since", alert.since))
    if until:
        lines.append(line("until", until))
    if alert.expires_at and not alert.ending:
        lines.append(line("expires", alert.expires_at))
    if count is not None:
        lines.append(words[f"count.{alert.topic}"].format(count=count))
    facts = alert.model_dump(include={"site", "topic", "name", "cause", "since", "expires_at"})
    return Notice(
        title=lines[0], text="\n".join(lines), state=state, alert_id=alert.id, count=count, until=until, **facts
    )


def trial(site_id: str, site: Site) -> Notice:
    title = _title(site, _words(site)["test"])
    return Notice(title=title, text=f"{title}\n{_words(site)['test.text']}", site=site_id, state="test")
