// What a command line asks of the gallery: a problem, the way to hand it to mlopt, and the solver's options.
#pragma once

#include "gallery/binding.hpp"

namespace mlopt::gallery {

enum class Action { kSolve, kCheck, kHelp, kList, kListOptions };

struct Request {
  Action action = Action::kSolve;
  std::string name;
  Size size;
  Parameters parameters;
  Supply supply;
  std::vector<std::string> options;
  std::optional<uint64_t> seed;  // of a random start
  std::vector<std::string> files;
  bool quiet = false;
  bool statistics = false;
};

// Throws std::invalid_argument with the word that is wrong.
Request parse_request(const std::vector<std::string> &words);

// The text for --help.
const char *usage();

}  // namespace mlopt::gallery
