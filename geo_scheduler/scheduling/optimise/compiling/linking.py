"""A shortcut: kernels are optimised once, as part of the whole search. It overrides Numba's private methods."""

# Numba's internals have no type hints.
# mypy: disable-error-code="no-untyped-call, import-untyped"

from typing import Any

from llvmlite import binding
from numba.core import codegen, compiler

_EXPECTED = (
    (codegen.JITCodeLibrary, "_optimize_functions"),
    (codegen.JITCodeLibrary, "_finalize_final_module"),
    (codegen.JITCodeLibrary, "_get_module_for_linking"),
    (codegen.JITCPUCodegen, "_function_pass_manager"),
)
if not all(hasattr(owner, name) for owner, name in _EXPECTED):
    raise ImportError("Numba lacks a private method that this module relies on")


class _LinkOnly(codegen.JITCodeLibrary):
    """The code of a kernel, which is only ever linked into the outermost function.

    Numba would link, optimise and assemble each kernel again at every level of calls above it. Doing that once, for
    the whole search, saves most of the time of the first run.
    """

    def _optimize_functions(self, module: Any) -> None:
        """Simplify the kernel, as Numba does, but without building a pipeline for each function that it only calls."""
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                passes, builder = self._codegen._function_pass_manager()
                passes.run(function, builder)

    def finalize(self) -> None:
        """Keep the kernel's own code for later, and assemble only the variables that Numba looks up afterwards."""
        self._own_code = self._final_module
        names = [variable.name for variable in self._own_code.global_variables if "NumbaEnv" in variable.name]
        self._final_module = binding.parse_assembly("".join(f'@"{name}" = common global ptr null\n' for name in names))
        self._finalize_final_module()

    def _get_module_for_linking(self) -> Any:
        """Return the kernel's code with all that it calls, directly or not."""
        libraries = _libraries_under(self)
        module = self._own_code.clone()
        for library in libraries:
            if isinstance(library, _LinkOnly):
                module.link_in(library._own_code, preserve=True)
        for library in libraries:  # Numba's own, such as `min`; they are dropped unless their callers are already in
            if not isinstance(library, _LinkOnly):
                module.link_in(library._get_module_for_linking(), preserve=True)
        for function in module.functions:
            if not function.is_declaration and function.linkage == binding.Linkage.external:
                function.linkage = "linkonce_odr"  # so that it can be dropped once it is inlined
        return module


def _libraries_under(outermost: _LinkOnly) -> list[Any]:
    """List, once each, the libraries that a kernel needs."""
    found = [outermost]
    for library in found:  # it grows meanwhile
        if isinstance(library, _LinkOnly):
            found += [called for called in dict.fromkeys(library._linking_libraries) if called not in found]
    return found[1:]


class KernelCompiler(compiler.Compiler):
    """Numba's own compiler, writing into a library that is only linked."""

    def __init__(self, typing: Any, target: Any, library: Any, *more: Any) -> None:
        super().__init__(typing, target, library or _LinkOnly(target.codegen(), "kernel"), *more)
