"""The first line of any feedback."""


def headline(faults: int, unsure: int, what: str) -> str:
    """Silence about a doubt would read as praise."""
    if faults > 3:
        return "Fix these three first"
    if faults:
        return "One thing to fix" if faults == 1 else f"{faults} things to fix"
    if unsure:
        return f"Nothing is clearly wrong, but {unsure} {what}{'s are' if unsure > 1 else ' is'} unsure"
    return "Nothing to fix"
