"""The public API, which `stowcore` hands out by name."""

from stowcore.api import changes, core, files, output, tools
from stowcore.api.changes import *  # noqa: F403
from stowcore.api.core import *  # noqa: F403
from stowcore.api.files import *  # noqa: F403
from stowcore.api.output import *  # noqa: F403
from stowcore.api.tools import *  # noqa: F403

__all__: list[str] = []
__all__ += changes.__all__
__all__ += core.__all__
__all__ += files.__all__
__all__ += output.__all__
__all__ += tools.__all__
