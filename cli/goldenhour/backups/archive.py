"""A backup's file: a first line, a body, and the SHA-256 of both.

The body is a manifest on one line, then PostgreSQL's dump. With a passphrase it is cut into pieces, each sealed by
AES-256-GCM under its number and whether it is the last, so that none can be changed, moved or left out.
"""

import hashlib
import os
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import Annotated, BinaryIO, Literal

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.kdf.scrypt import Scrypt
from pydantic import AfterValidator, AwareDatetime, BaseModel, ConfigDict, Field, ValidationError

from goldenhour.refusal import Refusal

MAGIC = b"goldenhour-backup "
VERSION = 1
PIECE = 1 << 20
_TAG, _DIGEST = 16, 32
_FIRST_LINE = re.compile(rb"goldenhour-backup 1 (?:plain|scrypt-aes-256-gcm ([0-9a-f]{32}))\n")

KEPT = ("secrets.json", "tls", "monitor-tls", "demo-central.json", "demo-gateway.jsonl")
"""What a backup takes from the data folder, beside the database."""


def _kept(name: str) -> str:
    parts = PurePosixPath(name).parts
    if not parts or parts[0] not in KEPT or ".." in parts or "\x00" in name:
        raise ValueError("not a file that a backup holds")
    return name


class Manifest(BaseModel):
    model_config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")

    taken_at: AwareDatetime
    """All that was saved before this is in the dump."""
    stored_format: int
    postgres: int = Field(ge=15, le=99)
    kind: Literal["demo", "real"]
    roles: list[str]
    files: dict[Annotated[str, AfterValidator(_kept)], bytes] = Field(repr=False)


def _cipher(passphrase: bytes, salt: bytes) -> AESGCM:
    return AESGCM(Scrypt(salt, length=32, n=2**17, r=8, p=1).derive(passphrase))


def _nonce(number: int, *, last: bool) -> bytes:
    return number.to_bytes(11) + bytes([last])


class Writer:
    def __init__(self, file: BinaryIO, manifest: Manifest, passphrase: bytes | None) -> None:
        salt = os.urandom(16)
        self._file, self._digest = file, hashlib.sha256()
        self._cipher = _cipher(passphrase, salt) if passphrase else None
        self._first = b"%s%d %s\n" % (
            MAGIC,
            VERSION,
            b"scrypt-aes-256-gcm " + salt.hex().encode() if passphrase else b"plain",
        )
        self._unwritten, self._pieces = bytearray(), 0
        self._put(self._first)
        self.write(manifest.model_dump_json().encode() + b"\n")

    def write(self, data: bytes) -> None:
        self._unwritten += data
        while len(self._unwritten) > PIECE:
            self._put_piece(last=False)

    def finish(self) -> None:
        self._put_piece(last=True)
        self._file.write(self._digest.digest())

    def _put_piece(self, *, last: bool) -> None:
        piece = bytes(self._unwritten[:PIECE])
        del self._unwritten[:PIECE]
        self._put(self._cipher.encrypt(_nonce(self._pieces, last=last), piece, self._first) if self._cipher else piece)
        self._pieces += 1

    def _put(self, data: bytes) -> None:
        self._digest.update(data)
        self._file.write(data)


class Reader:
    """Refuses a file that is not whole, before anything is taken from it."""

    def __init__(self, file: BinaryIO, name: Path, passphrase: bytes | None) -> None:
        self._file, self._name = file, name
        self._end = file.seek(0, os.SEEK_END) - _DIGEST
        file.seek(0)
        self._first = file.readline(200)
        salt = self._read_first_line()
        self._check_digest()
        if salt and not passphrase:
            raise Refusal(f"{name} is encrypted: give --passphrase-file, or set GOLDENHOUR_BACKUP_PASSPHRASE.")
        self.encrypted = bool(salt)
        self._cipher = _cipher(passphrase, salt) if salt and passphrase else None
        try:
            self.manifest = Manifest.model_validate_json(self._split()[0])
        except ValidationError:
            raise self._damaged() from None

    def dump(self) -> Iterator[bytes]:
        _, begun, rest = self._split()
        yield begun
        yield from rest

    def _read_first_line(self) -> bytes | None:
        if found := _FIRST_LINE.fullmatch(self._first):
            return bytes.fromhex(found[1].decode()) if found[1] else None
        if not self._first.startswith(MAGIC):
            raise Refusal(f"{self._name} is not a Goldenhour backup.")
        version = self._first.removeprefix(MAGIC).partition(b" ")[0]
        if version.isdigit() and int(version) > VERSION:
            raise Refusal(f"{self._name} was written by a newer Goldenhour: restore it with that release.")
        raise self._damaged()

    def _damaged(self) -> Refusal:
        return Refusal(f"{self._name} is damaged: it is cut short, or was changed after it was written.")

    def _stored(self, start: int, size: int) -> Iterator[tuple[bytes, bool]]:
        self._file.seek(start)
        for at in range(start, self._end, size):
            yield self._file.read(min(size, self._end - at)), at + size >= self._end

    def _check_digest(self) -> None:
        digest = hashlib.sha256()
        for piece, _ in self._stored(0, PIECE):
            digest.update(piece)
        if self._file.read() != digest.digest():
            raise self._damaged()

    def _body(self) -> Iterator[bytes]:
        for number, (piece, last) in enumerate(self._stored(len(self._first), PIECE + _TAG * self.encrypted)):
            try:
                yield self._cipher.decrypt(_nonce(number, last=last), piece, self._first) if self._cipher else piece
            except InvalidTag:
                wrong = Refusal(f"The passphrase does not open {self._name}.")
                raise (self._damaged() if number else wrong) from None

    def _split(self) -> tuple[bytes, bytes, Iterator[bytes]]:
        """The manifest, the start of the dump, and its further pieces."""
        pieces, manifest = self._body(), bytearray()
        for piece in pieces:
            before, newline, after = piece.partition(b"\n")
            manifest += before
            if newline:
                return bytes(manifest), after, pieces
        raise self._damaged()
