from collections.abc import Mapping
from typing import TypedDict, type_check_only

@type_check_only
class KarlinBlk(TypedDict):
    lambda_: float
    K: float
    log_K: float
    H: float

def block_of_scores(weights: Mapping[int, float]) -> KarlinBlk | None: ...
