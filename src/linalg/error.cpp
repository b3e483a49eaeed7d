#include "linalg/error.hpp"

#include <array>
#include <charconv>

namespace mlopt {
namespace {

std::string formatted(double value, std::chars_format format, int precision) {
  std::array<char, 400> digits{};  // the largest double has 309 digits before the point
  const auto result = std::to_chars(digits.data(), digits.data() + digits.size(), value, format, precision);
  return {digits.data(), result.ptr};
}

}  // namespace

std::string general_text(double value, int digits) { return formatted(value, std::chars_format::general, digits); }

std::string scientific_text(double value, int decimals) {
  return formatted(value, std::chars_format::scientific, decimals);
}

std::string fixed_text(double value, int decimals) { return formatted(value, std::chars_format::fixed, decimals); }

}  // namespace mlopt
