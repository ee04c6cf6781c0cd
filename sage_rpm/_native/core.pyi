"""The C++ core, as seen from Python. The Cython sources document each name in full."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal

from typing_extensions import Self

Part = Literal["all", "lower", "upper"]
Side = Literal["left", "right"]
Pivots = tuple[int, Sequence[int], Sequence[int]]

class _Operations:
    """What makes each class of storage a ``FieldMatrix``, where the methods are documented."""

    @property
    def nrows(self) -> int: ...
    @property
    def ncols(self) -> int: ...
    def take(self, rows: Sequence[int], cols: Sequence[int], part: Part = "all") -> Self: ...
    def solve_triangular(self, triangle: Self, side: Side, part: Part) -> None: ...
    def submul(self, a: Self, b: Self) -> None: ...
    def negate(self) -> None: ...
    def is_zero(self) -> bool: ...
    def transpose(self) -> Self: ...
    def diagonal(self) -> list[Any]: ...
    def to_sage(self, parent: Any) -> Any: ...

class Storage(_Operations):
    """A dense matrix in the core, over a finite field."""

    def eliminate(
        self,
        search: str,
        row_permutation: str,
        column_permutation: str,
        algorithm: str,
        threshold: int,
    ) -> Pivots:
        """Overwrite the matrix with its packed factors, and return ``(rank, rows, cols)``."""

    def ldlt(self) -> tuple[Sequence[int], Storage]:
        """Overwrite a symmetric matrix with ``L``; return ``D`` as ``(partners, entries)``."""

    def quasiseparable_orders(self) -> tuple[int, int]: ...
    def stack(self, pivots: Pivots, rows: Any) -> tuple[Storage, Pivots]:
        """From packed factors and their pivots, return those of the matrix with more rows."""

    def fingerprint(self) -> tuple[int, int]:
        """Return a hash of the entries, which holds within this process."""

def supports(ring: Any) -> bool:
    """Return whether the core has that field."""

def load(matrix: Any) -> Storage:
    """Copy a Sage matrix of any class, over a field that is supported."""

def public_entries(a: Any) -> dict[tuple[int, int], Any]:
    """Return ``a.dict()`` as of now, whatever Sage has cached."""

def sub_permutation(parent: Any, rows: Sequence[int], cols: Sequence[int]) -> Any:
    """Return the matrix of ``parent``, over any ring, with ones at ``zip(rows, cols)``."""

class RationalStorage(_Operations):
    """A dense matrix in the core, over the rationals."""

    def pivots(self, options: Sequence[Any], proof: bool = True) -> tuple[Pivots, bool]:
        """Return ``(rank, rows, cols)``, and whether that is proved."""

    def factors(self, pivots: Pivots) -> RationalStorage:
        """Return the packed factors for those pivots."""

    def determinant(self, integral: bool = False) -> Any: ...
    def solve(self, sides: RationalStorage) -> RationalStorage | None:
        """Return the ``X`` with ``self * X == sides``, given an invertible top square."""

def load_rational(matrix: Any) -> RationalStorage:
    """Copy a Sage matrix of any class over ``ZZ`` or ``QQ``."""

class SparseStorage(_Operations):
    """A sparse matrix in the core, over a finite field or the rationals."""

    def pivots(self, proof: bool = True) -> tuple[Pivots, bool]:
        """Return the default ``(rank, rows, cols)``, and whether that is proved."""

    def factors(
        self, may_decline: bool
    ) -> tuple[SparseStorage, Sequence[int], Sequence[int]] | None:
        """Return the packed factors and their order, or ``None`` if dense is the quicker way."""

    def to_dense(self) -> Any: ...

def load_sparse(matrix: Any) -> SparseStorage:
    """Copy a Sage matrix of any class, over ``ZZ``, ``QQ`` or a field that is supported."""

def to_sparse(dense: Any) -> SparseStorage:
    """Copy a ``Storage`` or a ``RationalStorage``."""

def stored_entries(matrix: Any) -> int:
    """Return how many entries a sparse Sage matrix stores."""

def pack(matrix: Any) -> bytes:
    """Return the bytes of a matrix of the core, which do not depend on the machine."""

def unpack(ring: Any, nrows: int, ncols: int, sparse: bool, data: bytes) -> Any:
    """Undo ``pack``, or raise a ``ValueError``."""

class PolynomialStorage:
    """A matrix of polynomials in the core."""

    def __init__(
        self,
        shape: tuple[int, int],
        characteristic: int,
        variables: int,
        entries: Iterable[tuple[int, int, dict[tuple[int, ...], Any]]],
    ) -> None: ...
    @staticmethod
    def in_one_variable(
        shape: tuple[int, int], coefficients: RationalStorage, relation: list[Any]
    ) -> PolynomialStorage: ...
    def pivots(
        self, options: Sequence[Any], proof: bool, seconds: float
    ) -> tuple[Pivots, bool] | float:
        """Return the pivots and whether they are proved, or the longer time that this needs."""

def direct_transfers() -> bool:
    """Return whether more than Sage's public methods may be used."""

def require_memory(size: float) -> None:
    """Raise ``MemoryError``, with the size, unless that many more bytes fit."""

def build_info() -> dict[str, Any]:
    """Return the versions of the core and its libraries, and its kernels."""

def num_threads() -> int:
    """Return the most threads that one call uses."""

def set_num_threads(count: int) -> None:
    """Set the most threads that one call uses."""

def set_kernel(name: str) -> None:
    """Use that kernel from now on, for tests."""

def route(matrix: Any) -> tuple[str, str]:
    """Return the names of the classes that move a matrix and its elements, for tests."""

def warn(message: str) -> None:
    """Give a warning as the core does, for tests."""
