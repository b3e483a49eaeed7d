// Many options as one text. Each is name=value; line ends, semicolons, commas or spaces part them, and # starts a
// comment. Either all of them are set, or the call fails with MLOPT_ERROR_ARGUMENT and none is.
#pragma once

#include <string_view>

#include "methods/settings.hpp"

namespace mlopt {

void set_options(Settings &settings, std::string_view lines);

// From the environment variable MLOPT_OPTIONS, if it is set.
void set_environment_options(Settings &settings);

}  // namespace mlopt
