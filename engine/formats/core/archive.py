"""ZIP archives, which is also what a workbook is."""

import io
import zipfile
import zlib
from pathlib import PurePosixPath

from engine.model import InputError
from engine.model.limits import MAX_TABLES, MAX_UNPACKED_BYTES

ZIP_MARK = b"PK\x03\x04"
_MOST_PARTS = 4 * MAX_TABLES


def unpack(data: bytes) -> dict[str, bytes]:
    """Each part by its name. Nothing is unpacked beyond the size that the archive states for it."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = [part for part in archive.infolist() if not part.is_dir()]
            if len(parts) > _MOST_PARTS:
                raise InputError(f"it has more than {_MOST_PARTS:,} parts")
            if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
                raise InputError(f"unpacked, it is larger than the limit of {MAX_UNPACKED_BYTES >> 20} MB")
            if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
                raise InputError("it is packed in an unusual way: unpack it, and give its files")
            return {part.filename: archive.open(part).read(part.file_size) for part in parts}
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError, IndexError):
        raise InputError("this workbook or archive is damaged, cut off or locked with a password") from None


def pack(files: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return packed.getvalue()


def is_clutter(name: str) -> bool:
    """What a file manager adds to an archive unasked."""
    path = PurePosixPath(name)
    return "__MACOSX" in path.parts or path.name.startswith((".", "~$")) or path.name.lower() == "thumbs.db"
