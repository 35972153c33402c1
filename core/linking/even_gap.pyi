from cyblast.core.link_hsps import GroupLinker

class EvenGapLinker(GroupLinker):
    def cutoffs_for(self, subject_length: int, final: bool = False) -> tuple[int, int]: ...
