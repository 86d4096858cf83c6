"""What some sweeps cost, from the estimates of their time and of their largest table."""

from polyzoo.planning.cost import Cost, power
from polyzoo.runtime.resources import BASE_MEMORY

_START_SECONDS = 0.8
_MEMORY_FOR_SHARDS, _SHARE_OF_A_BUCKET = 2**25, 0.04


def cost_of_sweeps(seconds: float, peak_bytes: float, slots: float, share_on_disk: float) -> Cost:
    """One bucket must fit in memory, and a boundary line with few `slots` has few buckets. The rest may be packed."""
    share = max(_SHARE_OF_A_BUCKET, power(0.5, slots / 2 - 2))
    least = min(peak_bytes, max(_MEMORY_FOR_SHARDS, share * peak_bytes))
    return Cost(_START_SECONDS + seconds, BASE_MEMORY + least, peak_bytes - least, share_on_disk * peak_bytes)
