#include "api/typed_text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

namespace mlopt {
namespace {

constexpr std::size_t kLongestQuote = 60;

// The last three are UTF-8: the no-break space, the zero-width space and the byte-order mark.
constexpr std::array<std::string_view, 9> kSpaces{" ",  "\t",       "\r",           "\n",          "\f",
                                                  "\v", "\xC2\xA0", "\xE2\x80\x8B", "\xEF\xBB\xBF"};

template <class Number>
std::optional<Number> read_all(std::string_view digits) {
  if (digits.starts_with('+') && !digits.starts_with("+-")) digits.remove_prefix(1);
  Number number{};
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  if (error != std::errc() || end != digits.data() + digits.size()) return std::nullopt;
  return number;
}

std::optional<std::int64_t> whole_number(double value) {
  if (!(std::abs(value) < 0x1p63) || value != std::floor(value)) return std::nullopt;
  return static_cast<std::int64_t>(value);
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string_view trimmed(std::string_view typed) {
  for (std::size_t before = 0; before != typed.size();) {
    before = typed.size();
    for (const std::string_view space : kSpaces) {
      if (typed.starts_with(space)) typed.remove_prefix(space.size());
      if (typed.ends_with(space)) typed.remove_suffix(space.size());
    }
  }
  return typed;
}

std::string_view unquoted(std::string_view typed) {
  typed = trimmed(typed);
  const bool in_quotes =
      typed.size() >= 2 && typed.front() == typed.back() && (typed[0] == '"' || typed[0] == '\'');
  return in_quotes ? trimmed(typed.substr(1, typed.size() - 2)) : typed;
}

std::string canonical_word(std::string_view typed) {
  std::string word(trimmed(typed));
  for (char &letter : word) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    if (letter == '-') letter = '_';
  }
  return word;
}

std::optional<double> read_real(std::string_view typed) {
  std::string digits(trimmed(typed));
  std::replace_if(
      digits.begin(), digits.end(), [](char letter) { return letter == 'd' || letter == 'D'; }, 'e');
  const std::optional<double> value = read_all<double>(digits);
  return value && !std::isnan(*value) ? value : std::nullopt;
}

std::optional<std::int64_t> read_integer(std::string_view typed) {
  if (const auto integer = read_all<std::int64_t>(trimmed(typed))) return integer;
  const std::optional<double> real = read_real(typed);
  return real ? whole_number(*real) : std::nullopt;
}

std::string exact_text(double value) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

std::string quoted(std::string_view typed) {
  constexpr std::string_view kHexDigits = "0123456789ABCDEF";
  std::string shown = "\"";
  for (const unsigned char byte : typed.substr(0, kLongestQuote)) {
    if (byte >= ' ' && byte <= '~') {
      shown += static_cast<char>(byte);
    } else {
      shown += {'\\', 'x', kHexDigits[byte / 16], kHexDigits[byte % 16]};
    }
  }
  return shown + (typed.size() > kLongestQuote ? "...\"" : "\"");
}

std::string_view nearest_name(std::string_view word, const std::vector<std::string_view> &known) {
  if (word.size() > kLongestQuote) return {};
  std::string_view nearest;
  std::size_t least = std::string_view::npos;
  for (const std::string_view name : known) {
    const std::size_t distance = edit_distance(word, name);
    const bool is_part = word.size() >= 3 && name.find(word) != std::string_view::npos;
    if (distance < least && (is_part || 2 * distance <= std::max(word.size(), name.size()))) {
      nearest = name;
      least = distance;
    }
  }
  return nearest;
}

}  // namespace mlopt
