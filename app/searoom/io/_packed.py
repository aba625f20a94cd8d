"""Opening a file, through the gzip or the ZIP that may be round it. Nothing is unpacked onto the disk."""

import gzip
import re
import stat
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from io import BufferedIOBase
from pathlib import Path
from typing import NamedTuple, cast

from searoom.io._errors import InputError
from searoom.io._limits import ANY_SWELLING_BYTES, MAX_FILE_BYTES, MAX_SWELLING

CHUNK_BYTES = 4 * 2**20
_GZIP = b"\x1f\x8b\x08"
_MOST_DEFLATED = 1040  # times: the method can do no more
_HAS_ITS_OWN_READER = re.compile(r"\.(rtz|gpx|\d{3})$", re.IGNORECASE)  # a route's package, and an S-57 exchange set
_PAPERWORK = re.compile(r"^__MACOSX/|/$|(^|/)(readme|licen[cs]e|\.ds_store)[^/]*$|\.(pdf|md|html?)$", re.IGNORECASE)
_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, NotImplementedError, OverflowError)


class OpenFile(NamedTuple):
    content: BufferedIOBase
    on_disk: BufferedIOBase
    disk_bytes: int

    @property
    def share_read(self) -> float:
        return self.on_disk.tell() / max(self.disk_bytes, 1)


def is_zip(head: bytes) -> bool:
    return head.startswith((b"PK\x03\x04", b"PK\x05\x06"))


@contextmanager
def opened(path: Path) -> Iterator[OpenFile]:
    """Whatever goes wrong while it is read becomes an InputError."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):  # a pipe or a device might never end
            folder = stat.S_ISDIR(status.st_mode)
            raise InputError(path, None, "is a folder, not a file" if folder else "is not an ordinary file")
        with path.open("rb") as file, ExitStack() as stack:
            yield OpenFile(_unpacked(file, stack), file, status.st_size)
    except FileNotFoundError:
        raise InputError(path, None, "there is no such file") from None
    except _DAMAGE as error:
        raise InputError(path, None, f"is packed, and damaged or cut short ({str(error)[:100]})") from None
    except (OSError, ValueError) as error:
        raise InputError(path, None, f"cannot be read ({getattr(error, 'strerror', None) or error})") from None


def read_head(path: Path, size: int) -> bytes:
    """The first bytes of a file."""
    with opened(path) as file:
        return file.content.read(size)


def read_bytes(path: Path, max_bytes: int = MAX_FILE_BYTES) -> bytes:
    check_size(path, max_bytes)
    return read_head(path, max_bytes)


def check_size(path: Path, max_bytes: int) -> None:
    """What a packed file says of its own size may be false, so it is measured, and none of it is kept."""
    with opened(path) as file:
        if file.content is file.on_disk:
            if file.disk_bytes > max_bytes:
                raise InputError(path, None, f"is larger than the limit of {_size_text(max_bytes)}")
            return
        most_bytes, size = min(max_bytes, max(ANY_SWELLING_BYTES, MAX_SWELLING * file.disk_bytes)), 0
        while _MOST_DEFLATED * file.disk_bytes > most_bytes and (chunk := file.content.read(CHUNK_BYTES)):
            size += len(chunk)
            if size > max_bytes:
                raise InputError(path, None, f"unpacks to more than the limit of {_size_text(max_bytes)}")
            if size > max(ANY_SWELLING_BYTES, MAX_SWELLING * file.on_disk.tell()):
                raise InputError(path, None, f"unpacks to more than the limit of {MAX_SWELLING} times its size")


def _size_text(size_bytes: int) -> str:
    return f"{size_bytes // 2**30} GB" if size_bytes >= 2**30 else f"{size_bytes // 2**20} MB"


def _unpacked(file: BufferedIOBase, stack: ExitStack) -> BufferedIOBase:
    head = file.read(4)
    file.seek(0)
    if head.startswith(_GZIP):
        return stack.enter_context(gzip.GzipFile(fileobj=file))
    if is_zip(head) and zipfile.is_zipfile(file):
        archive = stack.enter_context(zipfile.ZipFile(file))
        members = [each for each in archive.infolist() if not _PAPERWORK.search(each.filename)]
        if len(members) == 1 and _is_plain(members[0]):
            return cast(BufferedIOBase, stack.enter_context(archive.open(members[0])))
    file.seek(0)
    return file


def _is_plain(member: zipfile.ZipInfo) -> bool:
    usual = member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) and not member.flag_bits & 1
    return usual and not _HAS_ITS_OWN_READER.search(member.filename)
