// What replacing a method of a compiled class needs of C++.
#pragma once

#include <Python.h>

#include <array>
#include <utility>

namespace bridge {

// Sets an attribute of any class, or deletes it if `value` is null. Going through the type's own
// setattr updates the slots of its operators too, and those of its subclasses.
inline int set_class_attribute(PyObject* cls, PyObject* name, PyObject* value) {
  auto* const type = reinterpret_cast<PyTypeObject*>(cls);
  const unsigned long before = type->tp_flags;
#ifdef Py_TPFLAGS_IMMUTABLETYPE
  const unsigned long flag = before & Py_TPFLAGS_IMMUTABLETYPE;
#else
  const unsigned long flag = ~before & Py_TPFLAGS_HEAPTYPE;
#endif
  type->tp_flags ^= flag;
  const int status = PyType_Type.tp_setattro(cls, name, value);
  type->tp_flags ^= flag;
  return status;
}

// A subclass may call the product of its base. So each class gets a function of its own, which
// says by its number whose product it stands for.
using Product = PyObject* (*)(PyObject*, PyObject*);
inline constexpr int kProductHooks = 32;
inline PyObject* (*on_product)(int, PyObject*, PyObject*) = nullptr;

template <int... kNumber>
constexpr std::array<Product, kProductHooks> product_hooks(std::integer_sequence<int, kNumber...>) {
  return {[](PyObject* left, PyObject* right) { return on_product(kNumber, left, right); }...};
}

inline void* product_hook(int number, void* receiver) {
  static constexpr auto kHooks = product_hooks(std::make_integer_sequence<int, kProductHooks>());
  on_product = reinterpret_cast<decltype(on_product)>(receiver);
  return reinterpret_cast<void*>(kHooks[number]);
}

}  // namespace bridge
