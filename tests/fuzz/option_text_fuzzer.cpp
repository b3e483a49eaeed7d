// Any text either sets options whose values read back as themselves, or is refused and sets none.
#include <cstdlib>

#include "api/option_lines.hpp"
#include "api/option_table.hpp"
#include "linalg/error.hpp"

namespace {

std::string written(const mlopt::Settings &settings) {
  std::string lines;
  for (const mlopt::Option &option : mlopt::option_table()) {
    if (option.get(settings) == option.get({})) continue;
    lines += mlopt::text(option.name, "=", mlopt::option_text(settings, option.name), "\n");
  }
  return lines;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size) {
  mlopt::Settings settings;
  try {
    mlopt::set_options(settings, {reinterpret_cast<const char *>(data), size});
  } catch (const mlopt::Failure &failure) {
    const std::string_view message = failure.what();
    const bool readable = std::all_of(message.begin(), message.end(), [](char c) { return c >= ' ' && c <= '~'; });
    if (failure.status() != MLOPT_ERROR_ARGUMENT || !readable || !written(settings).empty()) std::abort();
    return 0;
  }
  mlopt::Settings again;
  mlopt::set_options(again, written(settings));
  if (written(again) != written(settings)) std::abort();
  return 0;
}
