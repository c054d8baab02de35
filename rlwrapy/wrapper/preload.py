"""This module imports, soon after the first paint, everything that a session may need later.

Heavy libraries and large features are not imported at launch. If they waited for their first use,
an upgrade or an uninstall in another window could remove them while the session is running.
"""

from .. import helper_process
from ..features import session_expander
from ..languages import registry
from ..text import graphemes, previous_boundary, width
from .commands import external_editor, extra
from .process.inspection import ProcessInspector

# Other modules import these inside a function. Importing them here is what loads them.
MODULES = (registry, external_editor, extra, session_expander, helper_process)

# wcwidth imports each table at its first use, so this sample has text that needs each one.
_SAMPLE = "é日की\u2764\ufe0f\U0001f469\u200d\U0001f4bb\U0001f1ec\U0001f1e7"


def preload(inspector: ProcessInspector) -> None:
    """Load what every session may need. Optional features load their own parts."""
    end = len(_SAMPLE)
    while end:
        start = previous_boundary(_SAMPLE, end)
        width("".join(graphemes(_SAMPLE[start:end])))
        end = start
    inspector.preload()
