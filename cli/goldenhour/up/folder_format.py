"""`up` has no rolling update, so it opens no data that a newer release has opened."""

from goldenhour.data_folder import DataFolder
from goldenhour.private_files import write_private
from goldenhour.refusal import Refusal
from goldenhour_chassis.stored_format import FORMAT, newest_in

MARK = "format"


def _refuse_newer(folder: DataFolder, found: int) -> None:
    if found > FORMAT:
        raise Refusal(
            f"{folder.path} has format {found}, and this Goldenhour reads formats up to {FORMAT}: "
            "run the newer release, or restore a backup from before the upgrade."
        )


def check_folder(folder: DataFolder) -> None:
    """Before any server starts on it."""
    try:
        _refuse_newer(folder, int((folder.path / MARK).read_text()))
    except (OSError, ValueError):
        return  # New, restored, or from before there was a mark: the database decides.


async def check_database_and_mark(folder: DataFolder, database_url: str) -> None:
    """Before any role or schema is touched."""
    _refuse_newer(folder, await newest_in(database_url))
    mark, text = folder.path / MARK, f"{FORMAT}\n"
    if not mark.exists() or mark.read_bytes() != text.encode():
        write_private(mark, text)
