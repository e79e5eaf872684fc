"""Finds the messages in a file: bare, in MLLP frames, or in a batch."""

import codecs
import re
from typing import NamedTuple

from goldenhour_formats.hl7.mllp import END, START

# Files that were joined keep their byte-order marks, and text that was pasted keeps its indent.
_LEADING = re.compile(rb"(?:^|(?<=[\r\n]))(?:\xef\xbb\xbf|[ \t\x00])+")
_MESSAGE_START = re.compile(rb"(?<![^\r\n])(?=MSH)")
_BATCH_SEGMENT = re.compile(rb"(?<=[\r\n])(?:FHS|BHS|BTS|FTS)[^\r\n]*")
_UNUSUAL_SEGMENT = re.compile(rb"\r(?:[ \t\x00\xef]|MSH|FHS|BHS|BTS|FTS)")


class Capture(NamedTuple):
    messages: list[bytes]
    unfinished_frames: int
    """Left out, because a frame that was cut off could turn a pressure of 120 into 12."""


def split_messages(data: bytes) -> list[bytes]:
    """A message starts at each segment that begins with MSH. What comes before the first is dropped."""
    if data.startswith(b"MSH") and not _UNUSUAL_SEGMENT.search(data.replace(b"\n", b"\r")):
        return [data]
    return [_BATCH_SEGMENT.sub(b"", message) for message in _MESSAGE_START.split(_LEADING.sub(b"", data))[1:]]


def read_capture(data: bytes) -> Capture:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        # What PowerShell's > and Notepad's "Unicode" write.
        data = data.decode("utf-16", "replace").encode()
    bare, *framed = data.split(START)
    finished = [piece for piece in framed if END in piece]
    messages = [message for piece in (bare, *finished) for part in piece.split(END) for message in split_messages(part)]
    return Capture(messages, len(framed) - len(finished))
