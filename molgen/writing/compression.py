"""gzip on several threads.

The input is cut into blocks of a fixed size, which are deflated apart and joined into one gzip
member (RFC 1952). So the bytes depend on neither the number of threads nor the sizes of the writes.
"""

import struct
import zlib
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager

Write = Callable[[bytes | memoryview], object]

_HEADER = b"\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\xff"  # deflate, with no name and no date
_BLOCK = 1 << 20
_LEVEL = 3
_MOST_THREADS = 16  # each has two blocks in memory


@contextmanager
def gzipped(write: Write, jobs: int) -> Iterator[Write]:
    """Compresses on the way to `write`. After an error the stream is left without its end."""
    threads = min(jobs, _MOST_THREADS)
    waiting = bytearray()
    deflating: deque[Future[bytes]] = deque()
    checksum = size = 0

    def accept(data: bytes | memoryview) -> None:
        nonlocal checksum, size
        checksum, size = zlib.crc32(data, checksum), size + len(data)
        waiting.extend(data)
        while len(waiting) >= _BLOCK:
            deflating.append(pool.submit(_deflate, waiting[:_BLOCK], zlib.Z_SYNC_FLUSH))
            del waiting[:_BLOCK]
            if len(deflating) > 2 * threads:
                write(deflating.popleft().result())

    write(_HEADER)
    with ThreadPoolExecutor(threads) as pool:
        yield accept
        for block in deflating:
            write(block.result())
    write(_deflate(waiting, zlib.Z_FINISH) + struct.pack("<II", checksum, size % 2**32))


def _deflate(block: bytearray, mode: int) -> bytes:
    compressor = zlib.compressobj(_LEVEL, wbits=-zlib.MAX_WBITS)
    return compressor.compress(block) + compressor.flush(mode)
