"""The modules of `problem` import one another in no circle, not even for annotations."""

from graphlib import TopologicalSorter

import grimp


def test_the_model_imports_none_of_its_users():
    graph = grimp.build_graph("etp_exp", cache_dir=None)
    modules = graph.find_descendants("etp_exp.problem")
    imports = {name: graph.find_modules_directly_imported_by(name) & modules for name in modules}
    assert imports["etp_exp.problem.model"] == {"etp_exp.problem.wording"}
    for name, imported in imports.items():
        imported.discard(name)  # a package that imports its own modules by name
    TopologicalSorter(imports).prepare()  # it raises an error that names any circle
