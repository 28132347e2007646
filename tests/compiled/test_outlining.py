import llvmlite.binding as llvm

from etp_exp.compiled.outlining import outlined


def function(name, instructions, *callees):
    calls = "".join(f"  call void @{callee}(ptr %p)\n" for callee in callees)
    body = "  store i8 0, ptr %p\n" * instructions + calls
    return f"define linkonce_odr void @{name}(ptr %p) alwaysinline {{\n{body}  ret void\n}}\n"


def test_only_a_large_function_with_several_copies_is_called():
    text = (
        function("kernel", 1, "once", "twice", "twice", "small", "small")
        + function("once", 2000)
        + function("twice", 1, "within")
        + function("within", 2000)
        + function("small", 10)
    )
    module = llvm.parse_assembly(outlined(str(llvm.parse_assembly(text))))
    module.verify()
    assert [each.name for each in module.functions if b"noinline" in each.attributes] == ["twice"]
