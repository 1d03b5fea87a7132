"""gzip and Zstandard, on several threads. The bytes depend on the text alone.

For gzip the input is cut into blocks of a fixed size, which are deflated apart and joined into one
member (RFC 1952). The Zstandard library does the like by itself.
"""

import struct
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager

Write = Callable[[bytes | memoryview], object]

_HEADER = b"\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\xff"  # deflate, with no name and no date
_BLOCK = 1 << 20
# At level 1, ISA-L now and then packs the same block in another way, so two runs could differ.
_GZIP_LEVEL, _ZSTANDARD_LEVEL = 0, 1
_MOST_THREADS = 16  # each has a few blocks in memory


@contextmanager
def gzipped(write: Write, jobs: int) -> Iterator[Write]:
    """Compresses on the way to `write`. After an error the stream is left without its end."""
    from isal import isal_zlib

    threads = min(jobs, _MOST_THREADS)
    waiting = bytearray()
    deflating: deque[Future[bytes]] = deque()
    checksum = size = 0

    def deflate(block: bytearray, mode: int = isal_zlib.Z_SYNC_FLUSH) -> bytes:
        compressor = isal_zlib.compressobj(_GZIP_LEVEL, wbits=-isal_zlib.MAX_WBITS)
        return compressor.compress(block) + compressor.flush(mode)

    def accept(data: bytes | memoryview) -> None:
        nonlocal checksum, size, waiting
        checksum, size = isal_zlib.crc32(data, checksum), size + len(data)
        while len(waiting) + len(data) >= _BLOCK:
            room = _BLOCK - len(waiting)
            waiting += data[:room]
            if threads == 1:
                write(deflate(waiting))
            else:
                deflating.append(pool.submit(deflate, waiting))
            waiting, data = bytearray(), bytes(data[room:])
            if len(deflating) > 2 * threads:
                write(deflating.popleft().result())
        waiting += data

    write(_HEADER)
    with ThreadPoolExecutor(threads) as pool:
        yield accept
        for block in deflating:
            write(block.result())
    write(deflate(waiting, isal_zlib.Z_FINISH) + struct.pack("<II", checksum, size % 2**32))


@contextmanager
def in_zstandard(write: Write, jobs: int) -> Iterator[Write]:
    """The same."""
    from zstandard import ZstdCompressor

    settings = ZstdCompressor(
        _ZSTANDARD_LEVEL, write_checksum=True, threads=min(jobs, _MOST_THREADS)
    )
    compressor = settings.compressobj()
    yield lambda data: write(compressor.compress(data))
    write(compressor.flush())
