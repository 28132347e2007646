"""Call, rather than inline, the large functions that a kernel would hold several copies of."""

import re
from collections import Counter
from graphlib import TopologicalSorter

_LARGE = 1100  # instructions, with those of its callees: a call costs little beside so many
_FUNCTION = re.compile(r'^define [^@\n]*@("[^"]+"|[^(]+)(\(.*\))([^\n]*) \{\n((?s:.*?))^\}', re.M)
_CALL = re.compile(r'call [^@\n]*@("[^"]+"|[^(]+)\(')


def outlined(module: str) -> str:
    """The text of a linked LLVM module, with those functions marked as never to be inlined."""
    bodies = {found[1]: found[4] for found in _FUNCTION.finditer(module)}
    calls = {
        name: Counter(
            callee for callee in _CALL.findall(body) if callee in bodies and callee != name
        )
        for name, body in bodies.items()
    }
    order, size = list(TopologicalSorter(calls).static_order()), dict[str, int]()
    for name in order:
        size[name] = bodies[name].count("\n") + sum(size[c] * n for c, n in calls[name].items())
    copies, called = Counter[str](), set()
    for name in reversed(order):
        if copies[name] > 1 and size[name] > _LARGE:
            called.add(name)
        for callee, sites in calls[name].items():
            copies[callee] += sites * (1 if name in called else max(copies[name], 1))

    def mark(found: re.Match[str]) -> str:
        if found[1] not in called:
            return found[0]
        head = found[0][: found.start(3) - found.start()].replace("linkonce_odr", "internal", 1)
        return f"{head} noinline {{\n{found[4]}}}"

    return _FUNCTION.sub(mark, module)
