from cyblast.core.hits.hitlist import HitLists
from cyblast.core.options import SearchOptions

def pass_over_late_subjects(hits: HitLists, options: SearchOptions) -> list[bool]: ...
