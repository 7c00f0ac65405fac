"""A shortcut: named tuples that pass between kernels as pointers. It extends Numba's type system."""

# Numba's extension interface has no type hints.
# mypy: disable-error-code="no-untyped-call, untyped-decorator, import-untyped, override"

import zlib
from typing import Any

from numba.core import cgutils, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model


class Reference(types.Type):
    """The Numba type of a pointer to a named tuple. A member that is a named tuple is itself reached by pointer."""

    def __init__(self, target: Any) -> None:
        self.target = target
        # Numba tells types apart by name. Spelling out every field would make each of its error messages pages long.
        layout = zlib.crc32(target.name.encode())
        super().__init__(name=f"Reference({target.instance_class.__name__}, {layout:08x})")
        self.members = {
            name: Reference(member) if isinstance(member, types.BaseNamedTuple) else member
            for name, member in zip(target.fields, target, strict=True)
        }


@register_model(Reference)
class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.target).get_value_type().as_pointer())


@infer_getattr
class _Members(AttributeTemplate):
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return reference.members[name]


@lower_getattr_generic(Reference)
def _load_member(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    address = cgutils.gep_inbounds(builder, pointer, 0, reference.target.fields.index(name))
    if isinstance(reference.members[name], Reference):
        return address
    return builder.load(address)


@intrinsic
def pointer_to(typing_context: Any, arrays: Any) -> Any:
    """Copy a named tuple to the caller's stack, and point to it."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return cgutils.alloca_once_value(builder, values[0])

    return Reference(arrays)(arrays), generate
