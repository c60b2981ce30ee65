// How the library's numbers, vectors and matrices cross to and from Python. Arguments must come in
// exactly the type that an overload takes: the package's Python files see to that.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/complex.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <concepts>
#include <cstddef>
#include <fdweights/numbers/rational.hpp>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/support/matrix.hpp>
#include <initializer_list>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace fdw::python {

namespace nb = nanobind;

/// What a NumPy array holds without Python objects.
template <class T>
concept Packed = std::integral<T> || detail::Hardware<T>;

/// Someone else's array, in NumPy's usual order. It is never copied or converted.
template <class T>
using Flat = nb::ndarray<T, nb::c_contig, nb::device::cpu>;

/// False if the object is not a Fraction.
bool read_fraction(Rational& result, nb::handle object);
nb::object to_fraction(const Rational& value);
/// An array of Fractions, from values listed with the first index running fastest.
nb::object to_fractions(std::span<const Rational> values, nb::handle shape);

/// An array that takes over `storage`, whose values start at `data`, first index fastest.
template <class Storage, Packed T>
nb::object to_array(std::unique_ptr<Storage> storage, T* data,
                    std::initializer_list<std::size_t> shape) {
  const nb::capsule owner(storage.get(),
                          [](void* held) noexcept { delete static_cast<Storage*>(held); });
  static_cast<void>(storage.release());
  return nb::cast(nb::ndarray<nb::numpy, T, nb::f_contig>(data, shape, owner));
}

template <class T>
nb::object to_array(std::vector<T> values) {
  if constexpr (Packed<T>) {
    auto storage = std::make_unique<std::vector<T>>(std::move(values));
    storage->reserve(1);  // NumPy wants an address even for no values
    std::vector<T>& held = *storage;
    return to_array(std::move(storage), held.data(), {held.size()});
  } else {
    return to_fractions(values, nb::make_tuple(values.size()));
  }
}

template <class T>
nb::object to_array(Matrix<T> matrix) {
  auto storage = std::make_unique<Matrix<T>>(std::move(matrix));
  const MatrixView<T> view = storage->view();
  if constexpr (Packed<T>) {
    return to_array(std::move(storage), view.data, {view.rows, view.columns});
  } else {
    return to_fractions({view.data, view.rows * view.columns},
                        nb::make_tuple(view.rows, view.columns));
  }
}

/// The new reference that a caster returns. A caster may not throw, so it sets Python's error.
template <std::invocable Convert>
nb::handle converted(const Convert& convert) noexcept {
  try {
    return convert().release();
  } catch (nb::python_error& error) {
    error.restore();
  } catch (const std::exception&) {
    PyErr_NoMemory();
  }
  return {};
}

}  // namespace fdw::python

namespace nanobind::detail {

template <>
struct type_caster<fdw::Rational> {
  NB_TYPE_CASTER(fdw::Rational, const_name("fractions.Fraction"))

  bool from_python(handle source, std::uint32_t, cleanup_list*) noexcept {
    try {
      return fdw::python::read_fraction(value, source);
    } catch (const std::exception&) {
      return false;
    }
  }

  static handle from_cpp(const fdw::Rational& number, rv_policy, cleanup_list*) noexcept {
    return fdw::python::converted([&] { return fdw::python::to_fraction(number); });
  }
};

/// Lists such as nodes are copied in, so that no other thread can change them once checked.
template <class T>
  requires fdw::python::Packed<T> || std::same_as<T, fdw::Rational>
struct type_caster<std::vector<T>> {
  NB_TYPE_CASTER(std::vector<T>, const_name("numpy.typing.NDArray[typing.Any]"))

  bool from_python(handle source, std::uint32_t, cleanup_list*) noexcept {
    try {
      if constexpr (fdw::python::Packed<T>) {
        fdw::python::Flat<const T> array;
        if (!try_cast(source, array, false)) return false;
        value.assign(array.data(), array.data() + array.size());
      } else {
        for (const handle item : source) {
          if (!fdw::python::read_fraction(value.emplace_back(), item)) return false;
        }
      }
      return true;
    } catch (const std::exception&) {
      return false;
    }
  }

  template <class Given>
  static handle from_cpp(Given&& values, rv_policy, cleanup_list*) noexcept {
    return fdw::python::converted(
        [&] { return fdw::python::to_array(std::forward<Given>(values)); });
  }
};

/// Results only.
template <class T>
struct type_caster<fdw::Matrix<T>> {
  NB_TYPE_CASTER(fdw::Matrix<T>, const_name("numpy.typing.NDArray[typing.Any]"))

  template <class Given>
  static handle from_cpp(Given&& matrix, rv_policy, cleanup_list*) noexcept {
    return fdw::python::converted(
        [&] { return fdw::python::to_array(std::forward<Given>(matrix)); });
  }
};

}  // namespace nanobind::detail
