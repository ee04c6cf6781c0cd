# What accelerate() puts into Sage's classes. A call that is too small never leaves compiled code.

cimport cython
from cpython.object cimport PyObject
from cpython.pycapsule cimport PyCapsule_GetPointer
from cysignals.signals cimport cysigs
from sage.matrix.matrix0 cimport Matrix
from sage.structure.element cimport Matrix as AnyMatrix

cdef extern from "hooks.h" namespace "bridge":
    const int kProductHooks
    int set_class_attribute(object cls, object name, PyObject* value) except -1
    void* product_hook(int number, void* receiver)

cdef extern from *:
    """
    static PyObject* bound_to(PyObject* method, PyObject* instance, PyObject* owner) {
      const descrgetfunc get = Py_TYPE(method)->tp_descr_get;
      return get != nullptr ? get(method, instance, owner) : (Py_INCREF(method), method);
    }
    """
    object PyMethod_New(object function, object instance)
    object bound_to(object method, object instance, object owner)

ctypedef object (*Product)(object, object)


cdef class Hook:
    """Until it is removed, it offers ``take`` the calls on one class, from a shortest side on."""

    cdef object cls
    cdef object take
    cdef Py_ssize_t least

    cdef inline bint wants(self, A) except -1:
        # Under sig_on(), an interrupt would jump out of the core.
        return (
            type(A) is self.cls
            and min((<Matrix>A)._nrows, (<Matrix>A)._ncols) >= self.least
            and self.take is not None
            and cysigs.sig_on_count == 0
        )


@cython.final
cdef class MethodHook(Hook):
    # It has no docstring of its own: all that it is asked about itself goes to Sage's method.

    cdef str name
    cdef object original
    cdef bint is_inherited

    def __init__(self, cls, str name not None, Py_ssize_t least, take):
        if not issubclass(cls, Matrix):
            raise TypeError(f"{cls} is not a class of matrices")
        self.cls, self.name, self.least, self.take = cls, name, least, take
        self.original = next(vars(base)[name] for base in cls.__mro__ if name in vars(base))
        self.is_inherited = name not in vars(cls)
        set_class_attribute(cls, name, <PyObject*>self)

    def remove(self):
        self.take = None
        cdef PyObject* value = <PyObject*>NULL if self.is_inherited else <PyObject*>self.original
        if vars(self.cls).get(self.name) is self:
            set_class_attribute(self.cls, self.name, value)

    def __get__(self, instance, owner):
        if instance is None:
            return self
        if self.wants(instance):
            return PyMethod_New(self, instance)
        return bound_to(self.original, instance, type(instance))

    def __call__(self, *arguments, **keywords):
        if arguments and self.wants(arguments[0]):
            result = self.take(arguments[0], arguments[1:], keywords)
            if result is not NotImplemented:
                return result
        return self.original(*arguments, **keywords)

    def __getattribute__(self, name):
        if name in ("remove", "__call__", "__get__", "__class__"):
            return object.__getattribute__(self, name)
        if name == "__wrapped__":
            return self.original
        if name in ("__reduce__", "__reduce_ex__"):
            return lambda *_: (getattr, (self.cls, self.name))
        if name in ("_sage_argspec_", "_sage_src_", "_sage_src_lines_"):
            from sage.misc import sageinspect

            ask = {"_sage_argspec_": "argspec", "_sage_src_": "source"}.get(name, "sourcelines")
            return lambda: getattr(sageinspect, f"sage_get{ask}")(self.original)
        return getattr(self.original, name)

    def __repr__(self):
        return repr(self.original)


cdef void** methods_of(cls) except NULL:
    """The table of the compiled methods of a compiled class."""
    return <void**>PyCapsule_GetPointer(vars(cls)["__pyx_vtable__"], NULL)


cdef Py_ssize_t find_product() except -1:
    cdef void** table = methods_of(AnyMatrix)
    cdef Py_ssize_t place = 0
    while table[place] != <void*>AnyMatrix._matrix_times_matrix_:
        place += 1
    return place


cdef Py_ssize_t PRODUCT = find_product()
cdef list product_hooks = []  # by number; one for a class, for good


@cython.final
cdef class ProductHook(Hook):
    """Every product of two matrices, and so every power, ends in ``_matrix_times_matrix_``."""

    cdef void* original
    cdef void* entry

    def remove(self):
        """A subclass that was loaded meanwhile has copied the table."""
        self.take, classes = None, [self.cls]
        for cls in classes:
            classes += type.__subclasses__(cls)
            if "__pyx_vtable__" in vars(cls) and methods_of(cls)[PRODUCT] == self.entry:
                methods_of(cls)[PRODUCT] = self.original


def hook_product(cls, Py_ssize_t least, take):
    """Return the :class:`ProductHook` of a class that has none in place."""
    if not issubclass(cls, Matrix):
        raise TypeError(f"{cls} is not a class of matrices")
    cdef ProductHook hook
    for hook in product_hooks:
        if hook.cls is cls:
            break
    else:
        if len(product_hooks) == kProductHooks:
            raise RuntimeError("too many classes have had their product replaced")
        hook = ProductHook()
        hook.cls, hook.original = cls, methods_of(cls)[PRODUCT]
        hook.entry = product_hook(len(product_hooks), <void*>multiply)
        product_hooks.append(hook)
    hook.least, hook.take = least, take
    methods_of(cls)[PRODUCT] = hook.entry
    return hook


cdef multiply(int number, left, right):
    cdef ProductHook hook = <ProductHook>product_hooks[number]
    if hook.wants(left) and hook.wants(right):
        result = hook.take(left, right)
        if result is not NotImplemented:
            return result
    return (<Product>hook.original)(left, right)


def product_address(cls):
    """Return where the product of a class is, for tests."""
    return <size_t>methods_of(cls)[PRODUCT]


def exchange_entries(Matrix A not None, Matrix B not None):
    """Exchange all that their class adds to ``Matrix``, between two matrices of one space."""
    cls = type(A)
    if type(B) is not cls or A._parent is not B._parent or "__pyx_vtable__" not in vars(cls):
        raise TypeError("the matrices must be of one space, and of one compiled class")
    cdef void** first = <void**><PyObject*>A
    cdef void** second = <void**><PyObject*>B
    cdef Py_ssize_t k, start = (<object>Matrix).__basicsize__, end = cls.__basicsize__
    if cls.__dictoffset__ >= start or cls.__weakrefoffset__ >= start:
        raise TypeError(f"{cls} holds more than entries")
    for k in range(start // sizeof(void*), end // sizeof(void*)):
        first[k], second[k] = second[k], first[k]
