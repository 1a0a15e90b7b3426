"""The command line. `main` is the entry point of both `rrap` and `rrap-desktop`.

Private: programs import from `rrap_desktop` itself.
"""

import gc
import io
import os
import sys
from collections.abc import Sequence


def main(arguments: Sequence[str] | None = None) -> int:
    # Two savings on start-up: our matrices are too small for a pool of threads, and imports make no garbage.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()
    try:
        from ..model.base import InputError
        from .arguments import parse
        from .commands import BAD_INPUT
        from .output import remark
    finally:
        gc.freeze()
        gc.enable()

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a terminal may not know λ
    options = parse(sys.argv[1:] if arguments is None else arguments)
    try:
        status = options.run(options)
    except InputError as error:
        remark(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        return 130
    return status
