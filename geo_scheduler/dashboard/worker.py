"""The worker process: it reads one task, runs it, and writes its progress and its outcome.

Both ends of the pipes are this program, so pickles are safe on them; nothing is stored as one.
"""

import os
import pickle
import sys
import threading
import traceback
from pathlib import Path
from typing import Any

from geo_scheduler.model import InputError, Watch


def main(stop_file: Path) -> None:
    """Run the task. It is asked to stop when `stop_file` appears, or when nobody is listening any more."""
    pipe = os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(2, 1)  # whatever the task prints stays out of the pipe
    speaking, unheard = threading.Lock(), threading.Event()

    def send(kind: str, value: Any) -> None:
        message = memoryview(pickle.dumps((kind, value)))
        try:
            with speaking:
                while message:
                    message = message[pipe.write(message) :]
        except OSError:
            unheard.set()

    watch = Watch(lambda words, share: send("progress", (words, share)), lambda: unheard.is_set() or stop_file.exists())
    try:
        function, args, kwargs = pickle.load(sys.stdin.buffer)
        send("result", function(*args, **kwargs, watch=watch))
    except InputError as error:
        send("faults", error.faults)
    except KeyboardInterrupt:  # the server is being stopped from its terminal
        return
    except Exception as error:
        traceback.print_exc()
        send("error", f"{type(error).__name__}: {error}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
