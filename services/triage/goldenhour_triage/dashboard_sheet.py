"""The dashboard as a spreadsheet's rows: one for each period, then the whole span."""

from zoneinfo import ZoneInfo

from goldenhour_formats.spreadsheets import Cell
from goldenhour_triage.dashboard import Dashboard, Figures

LEVELS = range(1, 6)

WORDS = {
    "en": {
        "start": "Start",
        "zone": "Time zone",
        "arrivals": "Arrivals",
        "triaged": "Triaged",
        "level": "Level {}",
        "share": "Level {} (%)",
        "timed": "With a door time",
        "median": "Door to triage: median (min)",
        "p90": "Door to triage: 90th percentile (min)",
        "over": "Waits over the limit",
        "over_level": "Over the limit: level {}",
        "total": "Whole span",
    },
    # Model-translated.
    "pl": {
        "start": "Początek",
        "zone": "Strefa czasowa",
        "arrivals": "Zgłoszenia",
        "triaged": "Po triażu",
        "level": "Priorytet {}",
        "share": "Priorytet {} (%)",
        "timed": "Ze znanym czasem przybycia",
        "median": "Od przybycia do triażu: mediana (min)",
        "p90": "Od przybycia do triażu: 90. percentyl (min)",
        "over": "Oczekiwanie ponad limit",
        "over_level": "Ponad limit: priorytet {}",
        "total": "Cały okres",
    },
    "uk": {
        "start": "Початок",
        "zone": "Часовий пояс",
        "arrivals": "Звернення",
        "triaged": "Відсортовано",
        "level": "Рівень {}",
        "share": "Рівень {} (%)",
        "timed": "З відомим часом прибуття",
        "median": "Від прибуття до сортування: медіана (хв)",
        "p90": "Від прибуття до сортування: 90-й процентиль (хв)",
        "over": "Очікування понад ліміт",
        "over_level": "Понад ліміт: рівень {}",
        "total": "Увесь період",
    },
    "zh-TW": {
        "start": "開始",
        "zone": "時區",
        "arrivals": "到院人數",
        "triaged": "已檢傷",
        "level": "第 {} 級",
        "share": "第 {} 級 (%)",
        "timed": "有到院時間者",
        "median": "到院至檢傷：中位數（分）",
        "p90": "到院至檢傷：第 90 百分位數（分）",
        "over": "等候逾時",
        "over_level": "逾時：第 {} 級",
        "total": "整段期間",
    },
    "fa": {
        "start": "آغاز",
        "zone": "منطقهٔ زمانی",
        "arrivals": "مراجعان",
        "triaged": "تریاژشده",
        "level": "سطح {}",
        "share": "سطح {} (%)",
        "timed": "دارای زمان ورود",
        "median": "ورود تا تریاژ: میانه (دقیقه)",
        "p90": "ورود تا تریاژ: صدک ۹۰ (دقیقه)",
        "over": "انتظار بیش از حد مجاز",
        "over_level": "بیش از حد مجاز: سطح {}",
        "total": "کل بازه",
    },
}


def rows(dashboard: Dashboard, zone: ZoneInfo, language: str) -> list[list[Cell]]:
    words = WORDS.get(language, WORDS["en"])
    heading: list[Cell] = [
        *(words[name] for name in ("start", "zone", "arrivals", "triaged")),
        *(words[name].format(level) for name in ("level", "share") for level in LEVELS),
        *(words[name] for name in ("timed", "median", "p90", "over")),
        *(words["over_level"].format(level) for level in LEVELS),
    ]
    sheet = [heading]
    for period in dashboard.periods:
        start = period.start.astimezone(zone)
        # The offset tells apart the two hours of autumn that have one name.
        offset = f"UTC{start.isoformat(timespec='seconds')[19:]}"
        sheet.append([start if dashboard.step == "hour" else start.date(), offset, *_cells(period)])
    return [*sheet, [words["total"], zone.key, *_cells(dashboard.total)]]


def _cells(figures: Figures) -> list[Cell]:
    triaged = sum(figures.levels)
    door = (figures.door_median_seconds, figures.door_p90_seconds)
    return [
        figures.arrivals,
        triaged,
        *figures.levels,
        *(round(100 * count / triaged, 1) if triaged else None for count in figures.levels),
        figures.door_timed,
        *(None if seconds is None else round(seconds / 60, 1) for seconds in door),
        sum(figures.over_limit),
        *figures.over_limit,
    ]
