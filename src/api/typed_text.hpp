// Names and numbers as people type them, read without the locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mlopt {

// Without the spaces around it, no-break spaces and byte-order marks included.
std::string_view trimmed(std::string_view typed);
// Trimmed, and without one pair of quotes around it.
std::string_view unquoted(std::string_view typed);
// Trimmed and in lower case, with _ for each -.
std::string canonical_word(std::string_view typed);

// Accepts Fortran's exponents (1d-8) and "inf". Empty for anything else, NaN and overflow included.
std::optional<double> read_real(std::string_view typed);
// Also accepts a real that is whole, such as 1e6.
std::optional<std::int64_t> read_integer(std::string_view typed);
// The shortest text that read_real turns back into the value.
std::string exact_text(double value);

// In quotes for a message: shortened if it is long, and with escapes for bytes that are not printable ASCII.
std::string quoted(std::string_view typed);
// The known name that was most likely meant, or an empty one.
std::string_view nearest_name(std::string_view word, const std::vector<std::string_view> &known);

}  // namespace mlopt
