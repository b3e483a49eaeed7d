#include "api/option_lines.hpp"

#include <cstdlib>

#include "api/option_table.hpp"
#include "api/typed_text.hpp"
#include "linalg/error.hpp"

namespace mlopt {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;
constexpr std::string_view kSeparators = " \t;,";

std::string_view without_separators(std::string_view typed) {
  typed = trimmed(typed);
  while (typed.ends_with(';') || typed.ends_with(',')) typed = trimmed(typed.substr(0, typed.size() - 1));
  return typed;
}

// A value runs up to the word before the next =, so that "0,5" and "1 000" are refused whole, not read in part.
void set_line(Settings &settings, std::string_view line) {
  line = without_separators(line.substr(0, line.find('#')));
  while (!line.empty()) {
    const std::size_t equals = line.find('=');
    if (equals == kNowhere) fail(MLOPT_ERROR_ARGUMENT, "expected name=value, but found ", quoted(line));
    const std::string_view rest = trimmed(line.substr(equals + 1));
    std::size_t value_end = rest.size();
    if (const std::size_t next_equals = rest.find('='); next_equals != kNowhere) {
      value_end = std::min(trimmed(rest.substr(0, next_equals)).find_last_of(kSeparators), rest.size() - 1) + 1;
    }
    set_option(settings, line.substr(0, equals), without_separators(rest.substr(0, value_end)));
    line = rest.substr(value_end);
  }
}

}  // namespace

void set_options(Settings &settings, std::string_view lines) {
  if (lines.starts_with("\xFF\xFE") || lines.starts_with("\xFE\xFF")) {
    fail(MLOPT_ERROR_ARGUMENT, "the option text is UTF-16; save it as UTF-8");
  }
  Settings changed = settings;
  for (Index number = 1; !lines.empty(); ++number) {
    const std::size_t end = std::min(lines.find_first_of("\r\n"), lines.size());
    try {
      set_line(changed, lines.substr(0, end));
    } catch (const Failure &failure) {
      fail(failure.status(), "line ", number, ": ", failure.what());
    }
    lines.remove_prefix(end);
    if (lines.starts_with('\r')) lines.remove_prefix(1);
    if (lines.starts_with('\n')) lines.remove_prefix(1);
  }
  settings = changed;
}

void set_environment_options(Settings &settings) {
  const char *lines = std::getenv("MLOPT_OPTIONS");
  if (lines == nullptr) return;
  try {
    set_options(settings, lines);
  } catch (const Failure &failure) {
    fail(failure.status(), "in the environment variable MLOPT_OPTIONS, ", failure.what());
  }
}

}  // namespace mlopt
