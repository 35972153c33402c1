"""Markdown tables, printed row by row as the figures come."""


class Table:
    """A heading that ends in ">" is that of a column of numbers. `is_met` holds while every verdict does."""

    def __init__(self, *headings: str) -> None:
        self.is_met = True
        self.row(*(heading.removesuffix(">") for heading in headings))
        print("|" + "".join("--:|" if heading.endswith(">") else "---|" for heading in headings))

    def row(self, *cells: str) -> None:
        print(f"| {' | '.join(cells)} |", flush=True)

    def target(self, text: str, is_met: bool) -> str:
        self.is_met &= is_met
        return text if is_met else f"{text}, missed"

    def output(self, is_same: bool) -> str:
        self.is_met &= is_same
        return "identical" if is_same else "DIFFERENT"
