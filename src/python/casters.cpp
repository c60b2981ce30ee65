#include "python/casters.hpp"

#include <string>

namespace fdw::python {
namespace {

// Integers cross in hexadecimal, which takes linear time, and whose length Python does not limit.

bool read_integer(mpz_class& result, nb::handle number) {
  const nb::object text = nb::module_::import_("builtins").attr("hex")(number);
  return result.set_str(nb::cast<const char*>(text), 0) == 0;
}

nb::object to_integer(const mpz_class& number) {
  PyObject* const result = PyLong_FromString(number.get_str(16).c_str(), nullptr, 16);
  if (result == nullptr) throw nb::python_error();
  return nb::steal(result);
}

nb::object fraction_type() { return nb::module_::import_("fractions").attr("Fraction"); }

}  // namespace

// The public properties are Python code, in which Ctrl-C could raise. A caster cannot pass that on,
// so the interrupt would be lost. The slots behind them are read without any.
bool read_fraction(Rational& result, nb::handle object) {
  return object.type().is(fraction_type()) &&
         read_integer(result.get_num(), object.attr("_numerator")) &&
         read_integer(result.get_den(), object.attr("_denominator"));
}

nb::object to_fraction(const Rational& value) {
  return fraction_type()(to_integer(value.get_num()), to_integer(value.get_den()));
}

nb::object to_fractions(std::span<const Rational> values, nb::handle shape) {
  nb::list fractions;
  for (const Rational& value : values) fractions.append(to_fraction(value));
  const nb::module_ numpy = nb::module_::import_("numpy");
  return numpy.attr("reshape")(numpy.attr("array")(fractions, "object"), shape, "F");
}

}  // namespace fdw::python
