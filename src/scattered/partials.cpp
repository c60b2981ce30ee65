#include <algorithm>
#include <cstdlib>
#include <fdweights/numbers/scalar.hpp>
#include <fdweights/scattered/partials.hpp>
#include <fdweights/support/error.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "support/text.hpp"

namespace fdw {
namespace {

constexpr std::string_view axis_letters = "xyz";

int total_order(const Partials::Orders& orders) { return orders[0] + orders[1] + orders[2]; }

/// Reads terms, each a product of numbers and at most one run of the letters x, y and z.
class TermReader {
 public:
  explicit TermReader(std::string_view text) : whole_(text), rest_(text) {}

  [[nodiscard]] bool done() const { return io::trimmed(rest_).empty(); }

  std::pair<Partials::Orders, Rational> term() {
    const bool first = rest_.size() == whole_.size();
    if (!take('+') && !first && peek() != '-') refuse();
    Rational coefficient = take('-') ? -1 : 1;
    Partials::Orders orders{};
    bool after_number = false;
    do {
      after_number = !at_letter() || total_order(orders) > 0;
      if (after_number) coefficient *= number();
      while (!after_number && !rest_.empty() && io::is_one_of(rest_.front(), axis_letters)) {
        if (++orders.at(rest_.front() - 'x') > max_scattered_degree) refuse_order();
        rest_.remove_prefix(1);
      }
      while (take('/')) {
        const Rational divisor = number();
        if (divisor == 0) refuse();
        coefficient /= divisor;
      }
    } while (take('*') || (after_number && at_letter()));
    return {orders, coefficient};
  }

  [[noreturn]] static void refuse_order() {
    detail::fail(ErrorCode::limit_exceeded, "the derivative's order is more than the limit of ",
                 max_scattered_degree);
  }

 private:
  char peek() {
    while (!rest_.empty() && io::is_blank(rest_.front())) rest_.remove_prefix(1);
    return rest_.empty() ? '\0' : rest_.front();
  }

  bool at_letter() { return io::is_one_of(peek(), axis_letters); }

  bool take(char c) {
    if (peek() != c) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string digits() {
    std::string run(rest_.begin(), std::ranges::find_if_not(rest_, io::is_digit));
    rest_.remove_prefix(run.size());
    return run;
  }

  /// A decimal, exactly.
  Rational number() {
    peek();
    const std::string whole = digits();
    const std::string fraction = rest_.starts_with('.') && take('.') ? digits() : "";
    if (whole.empty() && fraction.empty()) refuse();
    long exponent = -static_cast<long>(fraction.size());
    if (rest_.starts_with('e') || rest_.starts_with('E')) {
      rest_.remove_prefix(1);
      const bool negative = !take('+') && take('-');
      const std::string power = digits();
      if (power.empty() || power.size() > 3) refuse();
      exponent += negative ? -std::stol(power) : std::stol(power);
    }
    mpz_class scale;
    mpz_ui_pow_ui(scale.get_mpz_t(), 10, std::labs(exponent));
    const Rational value(mpz_class(whole + fraction, 10));
    return exponent < 0 ? Rational(value / scale) : Rational(value * scale);
  }

  [[noreturn]] void refuse() const {
    detail::fail(ErrorCode::invalid_argument, "cannot read the derivative ", io::excerpt(whole_),
                 done() ? " at its end" : " from " + io::excerpt(rest_),
                 "; write a sum such as 'xx + 1/2*yy', with the letters x, y and z, or '1' for the "
                 "function itself");
  }

  std::string_view whole_;
  std::string_view rest_;
};

}  // namespace

Partials::Partials(std::string_view text) {
  TermReader reader(text);
  do {
    const auto [orders, coefficient] = reader.term();
    add(orders, coefficient);
  } while (!reader.done());
}

Partials::Partials(std::span<const int> orders) : listed_axes_(orders.size()) {
  if (orders.empty() || orders.size() > axis_letters.size()) {
    detail::fail(ErrorCode::shape_mismatch, "there are ", orders.size(),
                 " orders; give one for each of 1 to 3 axes");
  }
  for (const int order : orders) {
    if (order > max_scattered_degree) TermReader::refuse_order();
    if (order >= 0) continue;
    detail::fail(ErrorCode::invalid_argument, "an order is ", order, "; give 0 or more");
  }
  Orders padded{};
  std::ranges::copy(orders, padded.begin());
  add(padded, 1);
}

Partials Partials::laplacian(std::size_t dimensions) {
  if (dimensions < 1 || dimensions > axis_letters.size()) {
    detail::fail(ErrorCode::invalid_argument, "there are ", dimensions, " axes; give 1 to 3");
  }
  Partials sum;
  for (const char letter : axis_letters.substr(0, dimensions)) sum += std::string(2, letter);
  return sum;
}

int Partials::order() const {
  int highest = 0;
  for (const auto& term : terms_) highest = std::max(highest, total_order(term.first));
  return highest;
}

std::string Partials::text() const {
  const std::vector<std::pair<Orders, Rational>> descending(terms_.rbegin(), terms_.rend());
  std::string text;
  for (int order = 0; order <= this->order(); ++order) {
    for (const auto& [orders, coefficient] : descending) {
      if (total_order(orders) != order) continue;
      if (!text.empty()) text += coefficient < 0 ? " - " : " + ";
      if (text.empty() && coefficient < 0) text += '-';
      const Rational size = abs(coefficient);
      if (order == 0 || size != 1) text += size.get_str() + (order == 0 ? "" : "*");
      for (std::size_t a = 0; a < orders.size(); ++a) text.append(orders[a], axis_letters[a]);
    }
  }
  return text.empty() ? "0" : text;
}

void Partials::require_dimensions(std::size_t dimensions) const {
  if (listed_axes_ != 0 && listed_axes_ != dimensions) {
    detail::fail(ErrorCode::shape_mismatch, "there are ", listed_axes_, " orders; give ",
                 dimensions, ", one for each axis");
  }
  for (const auto& term : terms_) {
    for (std::size_t a = dimensions; a < axis_letters.size(); ++a) {
      if (term.first.at(a) == 0) continue;
      detail::fail(ErrorCode::invalid_argument, "the derivative ", io::excerpt(text()),
                   " is along ", axis_letters.substr(a, 1), ", but the nodes have only ",
                   dimensions == 1 ? "x" : "x and y", "; give them a column for each axis");
    }
  }
}

Partials& Partials::operator+=(const Partials& other) {
  for (const auto& [orders, coefficient] : other.terms_) add(orders, coefficient);
  listed_axes_ = std::max(listed_axes_, other.listed_axes_);
  return *this;
}

Partials& Partials::operator*=(const Rational& factor) {
  if (factor == 0) terms_.clear();
  for (auto& term : terms_) term.second *= factor;
  return *this;
}

Partials& Partials::operator*=(double factor) {
  if (!detail::is_finite(factor)) {
    detail::fail(ErrorCode::not_finite, "a derivative's coefficient is ", factor,
                 "; it must be a finite number");
  }
  return *this *= Rational(factor);
}

void Partials::add(const Orders& orders, const Rational& coefficient) {
  terms_[orders] += coefficient;
  if (terms_[orders] == 0) terms_.erase(orders);
}

}  // namespace fdw
