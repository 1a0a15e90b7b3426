"""The command line. `main` is the entry point of both `rrap` and `rrap-desktop`.

Private: programs import from `rrap_desktop` itself.
"""

import gc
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
        from .output import prepare_streams, remark
    finally:
        gc.freeze()
        gc.enable()

    prepare_streams()
    options = parse(sys.argv[1:] if arguments is None else arguments)
    try:
        return options.run(options)
    except InputError as error:
        remark(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        return 130
