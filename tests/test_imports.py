"""No file imports itself by way of others, even for types. import-linter checks the layers, but not within them."""

from graphlib import TopologicalSorter

import grimp


def test_the_imports_have_no_cycle():
    graph = grimp.build_graph("rpn", "tui", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    order = list(TopologicalSorter(imports).static_order())  # raises CycleError, with the files in the cycle
    assert order.index("rpn.errors") < order.index("tui.app")
