"""The frames as text: each function's variables, where they live, and its chain of static links."""

from dragonet.languages.tiger.frames import Frame, Frames, Variable

_MAX_CHAIN = 12  # so that the listing stays linear in the depth of nesting


def list_frames(frames: Frames) -> str:
    return "\n".join("".join(f"{line}\n" for line in _lines(frame)) for frame in frames.all)


def _lines(frame: Frame) -> list[str]:
    if frame.symbol is None or frame.symbol.span is None or frame.parent is None:
        lines = [frame.name]
    else:
        place = f"line {frame.symbol.span.line}, depth {frame.depth}, in {frame.parent.name}"
        lines = [f"{frame.name}  ({place})", f"  static link: {_chain(frame)}"]
    fields = ["link"] * frame.keeps_link + [v.symbol.name for v in frame.variables if v.in_record]
    lines.append(f"  record: {', '.join(fields) or 'none'}")
    declarations = [f"{v.symbol.kind:9} {v.symbol.name}: {v.symbol.type}" for v in frame.variables]
    width = min(max(map(len, declarations), default=0), 50)
    for declaration, variable in zip(declarations, frame.variables, strict=True):
        lines.append(f"  {declaration:{width}}  {_home(variable)}")
    return lines


def _chain(frame: Frame) -> str:
    """The records that `frame` can get to."""
    if frame.link is None:
        return "none, since it needs no outer record"
    names = [frame.name]
    outer: Frame | None = frame.link
    while outer is not None and len(names) < _MAX_CHAIN:
        names.append(outer.name)
        outer = outer.link if outer.keeps_link else None
    return " -> ".join(names if outer is None else [*names, "..."])


def _home(variable: Variable) -> str:
    if not variable.escapes:
        return "local"
    if variable.constant is not None:
        return f"escapes, as the constant {variable.constant}"
    return "escapes" if variable.is_assigned else "escapes, never assigned"
