// The table of all options, and reading and writing Settings through it. A bad name or value fails with
// MLOPT_ERROR_ARGUMENT and changes nothing.
#pragma once

#include <string>
#include <string_view>

#include "api/options/option.hpp"

namespace mlopt {

const Options &option_table();

void set_option(Settings &settings, std::string_view name, std::string_view value);
void set_integer_option(Settings &settings, std::string_view name, Index value);
void set_real_option(Settings &settings, std::string_view name, double value);

std::string option_text(const Settings &settings, std::string_view name);
Index integer_option_value(const Settings &settings, std::string_view name);
double real_option_value(const Settings &settings, std::string_view name);

// The options that differ from their defaults, and that the minimization with these statistics had no use for.
std::vector<const Option *> ignored_options(const Settings &settings, const Statistics &statistics);

}  // namespace mlopt
