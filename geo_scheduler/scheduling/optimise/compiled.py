"""What the search needs of Numba: compiling, caching, and passing its arrays by reference."""

# Numba's extension interface has no type hints.
# mypy: disable-error-code="no-untyped-call, untyped-decorator, import-untyped, override"

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite import binding
from numba.core import cgutils, codegen, compiler, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_getattr_generic,
    models,
    register_jitable,
    register_model,
)

LINK_ONLY_VERSIONS = {(0, 68)}  # `_LinkOnly` leans on Numba's internals, so others compile the slow way
F = TypeVar("F", bound=Callable[..., Any])


class _LinkOnly(codegen.JITCodeLibrary):
    """The code of a kernel, which is only ever linked into its callers.

    Numba would optimise and assemble each kernel again at every level of calls above it. Leaving that to
    the outermost function halves the time of the first run.
    """

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
        self._get_module_for_linking()
        names = [variable.name for variable in self._final_module.global_variables if "NumbaEnv" in variable.name]
        self._final_module = binding.parse_assembly("".join(f'@"{n}" = common global ptr null\n' for n in names))
        super()._finalize_final_module()


class _KernelCompiler(compiler.Compiler):
    def __init__(self, typing: Any, target: Any, library: Any, *more: Any) -> None:
        if library is None and numba.version_info.short in LINK_ONLY_VERSIONS:
            library = _LinkOnly(target.codegen(), "kernel")
        super().__init__(typing, target, library, *more)


def kernel(function: F, *, inline: bool = False) -> F:
    """Let compiled code call a function. It may not allocate, since references are not counted."""
    options = {"_nrt": False, "no_cfunc_wrapper": True, "error_model": "numpy", "pipeline_class": _KernelCompiler}
    register_jitable(forceinline=inline, **options)(function)
    return function


def inlined(function: F) -> F:
    """A kernel that is so small, and called so often, that the call would be most of its cost."""
    return kernel(function, inline=True)


def cached(function: F) -> F:
    """Compile a function that Python calls. It releases the GIL, and is kept on disk wherever Numba can write."""
    try:
        return cast(F, numba.njit(nogil=True, cache=True)(function))
    except RuntimeError:
        return cast(F, numba.njit(nogil=True)(function))


def source_version() -> int:
    """Return a number that changes with any source file of the search."""
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
    return int(hashlib.sha256(sources).hexdigest()[:12], 16)


class Reference(types.Type):
    """The Numba type of a pointer to a named tuple."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(name=f"Reference({target})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        return self.target.instance_class.__name__, ()

    def member(self, name: str) -> Any:
        member = self.target[self.target.fields.index(name)]
        return Reference(member) if isinstance(member, types.BaseNamedTuple) else member


@register_model(Reference)
class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.target).get_value_type().as_pointer())


@infer_getattr
class _Members(AttributeTemplate):
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return reference.member(name)


@lower_getattr_generic(Reference)
def _load_member(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    address = cgutils.gep_inbounds(builder, pointer, 0, reference.target.fields.index(name))
    return address if isinstance(reference.member(name), Reference) else builder.load(address)


@intrinsic
def _by_reference(_: Any, arrays: Any) -> Any:
    """Make a named tuple travel between compiled functions as one pointer, not as hundreds of words."""
    return Reference(arrays)(arrays), lambda _, builder, __, values: cgutils.alloca_once_value(builder, values[0])


by_reference = cast(Callable[[Any], Any], _by_reference)
