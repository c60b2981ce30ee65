// What the commands on series and polynomials share.
#pragma once

#include <fdweights/plot/series_plots.hpp>
#include <fdweights/series.hpp>
#include <span>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/cost.hpp"
#include "cli/output.hpp"

namespace fdw::cli {

/// `name` (as in "--series"), its twin with "-file", and --column.
OptionGroup coefficient_options(const std::string& heading, const std::string& name);

template <io::Readable T>
std::vector<T> coefficients(const Arguments& arguments, const std::string& name) {
  return arguments.has(name) ? arguments.list<T>(name, max_terms)
                             : arguments.file_list<T>(name + "-file");
}

Option plot_option(const std::string& help);
Option reference_option();
ReferenceOptions reference_options(const Arguments& arguments);

void save_plot(const Arguments& arguments, const std::string& title, plot::Panel panel);

/// --reference-digits and --plot, and the options that print the coefficients alone.
OptionGroup accuracy_options();

enum class SeriesMode { bounded, unbounded, exact };

/// Refuses options of that group which contradict each other, and too many terms to bound.
SeriesMode series_mode(const Arguments& arguments, std::size_t terms);

/// What each factor of `value` adds to the length of a fraction, in bits.
double bits_of_power(const Rational& value);

struct ExactWork {
  double steps;  ///< each a product by a short fraction, and a sum
  double bits;   ///< of the longest result
};

/// Refuses --exact and --digits where the `work` for this many terms would take long.
void require_affordable_fractions(const Arguments& arguments, std::size_t terms,
                                  const std::function<ExactWork(double)>& work);

/// A fraction, or with --digits a decimal.
std::string exact_text(const Arguments& arguments, const Rational& value);

/// The columns k and coefficient.
io::Table coefficient_table(std::span<const double> values);
io::Table coefficient_table(const Arguments& arguments, std::span<const Rational> values);
void add_error_column(io::Table& table, std::span<const Mpfr> errors);
void add_bound_column(io::Table& table, const std::string& name, std::span<const Mpfr> bounds);

/// Warns if the errors have taken more than half the digits of any coefficient.
void warn_of_lost_digits(std::span<const Mpfr> errors, std::span<const Mpfr> magnitude,
                         std::string_view advice);
/// The same without bounds, judged by the first coefficients of a rerun in long double.
void warn_of_lost_digits(std::span<const double> found, std::span<const long double> finer,
                         std::string_view advice);

}  // namespace fdw::cli
