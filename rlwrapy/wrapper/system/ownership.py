"""The wrapper hands files over with `rlwrapy.ownership`, which the lower layers use too."""

from ...ownership import leaving_to_owner

__all__ = ["leaving_to_owner"]
