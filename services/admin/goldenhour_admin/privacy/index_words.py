"""The words of an export's index, in each of `LANGUAGES`. All but the English are model-translated."""

from collections.abc import Mapping

from goldenhour_contracts.settings import Language

LANGUAGES: tuple[Language, ...] = ("en", "pl", "uk", "zh-TW", "fa")

_WORDS: Mapping[str, tuple[str, str, str, str, str]] = {
    "title": ("A patient's data", "Dane pacjenta", "Дані пацієнта", "病人資料", "داده‌های بیمار"),
    "incomplete": (
        "This export is incomplete. These services or files were not available:",
        "Ten eksport jest niepełny. Te usługi lub pliki były niedostępne:",
        "Цей експорт неповний. Ці служби або файли були недоступні:",
        "此匯出不完整。下列服務或檔案無法取得：",
        "این خروجی ناقص است. این سرویس‌ها یا فایل‌ها در دسترس نبودند:",
    ),
    "withheld": (
        "Left out, as it may be about another patient:",
        "Pominięto, bo może dotyczyć innego pacjenta:",
        "Пропущено, бо може стосуватися іншого пацієнта:",
        "下列內容可能涉及其他病人，因此未納入：",
        "این موارد آورده نشده، چون ممکن است دربارهٔ بیمار دیگری باشد:",
    ),
    "void-card": ("Void card", "Unieważniona karta", "Анульована картка", "作廢的檢傷單", "کارت باطل‌شده"),
    "patient-of-call": (
        "The patient named in a call",
        "Pacjent wskazany w zgłoszeniu",
        "Пацієнт, названий у виклику",
        "案件中提到的病人",
        "بیمار نام‌برده در تماس",
    ),
    "adt-message": ("ADT message", "Komunikat ADT", "Повідомлення ADT", "ADT 訊息", "پیام ADT"),
    "visit": ("Visit", "Wizyta", "Візит", "就診", "مراجعه"),
    "call": ("Call", "Zgłoszenie", "Виклик", "案件", "تماس"),
    "medical-record": ("Medical record", "Karta medyczna", "Медична картка", "救護紀錄", "پروندهٔ پزشکی"),
    "run": ("Ambulance run", "Wyjazd karetki", "Виїзд бригади", "救護出勤", "مأموریت آمبولانس"),
    "stay": ("Stay", "Pobyt", "Перебування", "住院", "بستری"),
    "card": ("Triage card", "Karta segregacji", "Картка сортування", "檢傷單", "کارت تریاژ"),
    "revision": ("revision", "wersja", "версія", "版本", "نسخهٔ"),
    "files": ("Further files", "Pozostałe pliki", "Інші файли", "其他檔案", "فایل‌های دیگر"),
    "sent": ("Who was sent it", "Komu wysłano dane", "Кому надіслано дані", "資料傳送對象", "برای چه کسی فرستاده شد"),
    "seen": (
        "Who read or changed it",
        "Kto odczytał lub zmienił dane",
        "Хто читав або змінював дані",
        "誰讀取或變更過",
        "چه کسی خواند یا تغییر داد",
    ),
    "limits": (
        "Repeated reads within five minutes count once. Wall boards, maps, figures and copies on a tablet are not "
        "recorded. Each other site keeps its own record.",
        "Powtórne odczyty w ciągu pięciu minut liczą się raz. Tablice ścienne, mapy, statystyki i kopie na tablecie "
        "nie są rejestrowane. Każda inna placówka prowadzi własny rejestr.",
        "Повторні читання протягом п'яти хвилин рахуються один раз. Настінні табло, мапи, статистика й копії на "
        "планшеті не реєструються. Кожен інший заклад веде власний журнал.",
        "五分鐘內的重複讀取只計一次。看板、地圖、統計與平板上的副本不會記錄。其他單位各有自己的紀錄。",
        "خواندن‌های تکراری در پنج دقیقه یک بار شمرده می‌شود. تابلوهای دیواری، نقشه‌ها، آمار و نسخه‌های روی تبلت "
        "ثبت نمی‌شود. هر مرکز دیگر سابقهٔ خودش را نگه می‌دارد.",
    ),
    "when": ("When", "Kiedy", "Коли", "時間", "زمان"),
    "who": ("Who", "Kto", "Хто", "對象", "چه کسی"),
    "what": ("What", "Co", "Що", "內容", "چه چیزی"),
    "state": ("State", "Stan", "Стан", "狀態", "وضعیت"),
    "first": ("First", "Pierwszy raz", "Уперше", "首次", "نخستین بار"),
    "last": ("Last", "Ostatni raz", "Востаннє", "最近一次", "آخرین بار"),
    "reads": ("Reads", "Odczyty", "Читання", "讀取", "خواندن"),
    "changes": ("Changes", "Zmiany", "Зміни", "變更", "تغییر"),
    "exports": ("Exports", "Eksporty", "Експорти", "匯出", "خروجی"),
    "delivered": ("Delivered", "Dostarczono", "Доставлено", "已送達", "تحویل شد"),
    "rejected": ("Received, rejected", "Odebrano, odrzucono", "Отримано, відхилено", "收到後退回", "دریافت و رد شد"),
    "uncertain": ("May have arrived", "Mogło dotrzeć", "Могло надійти", "可能已送達", "شاید رسیده باشد"),
    "pending": ("Not sent yet", "Jeszcze nie wysłano", "Ще не надіслано", "尚未傳送", "هنوز فرستاده نشده"),
    "offered": ("Made available", "Udostępniono", "Надано доступ", "已提供", "در دسترس گذاشته شد"),
    "withdrawn": ("Withdrawn", "Wycofano", "Відкликано", "已撤回", "پس گرفته شد"),
}  # fmt: skip


def words_in(language: Language) -> dict[str, str]:
    return {name: texts[LANGUAGES.index(language)] for name, texts in _WORDS.items()}
