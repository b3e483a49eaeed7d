// The table of all statistics, and reading a call's results through it. A bad name or level fails with
// MLOPT_ERROR_ARGUMENT.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "methods/report.hpp"

namespace mlopt {

// What a call on a solver leaves behind, or has so far.
struct Results {
  const Statistics &statistics;
  const Workspace &workspace;
  const std::string &ignored_options;
};

// A row has a number, a count by level (with a number for the finest level, if that is kept elsewhere), or a word.
struct Statistic {
  const char *name;
  const char *help;
  double (*number)(const Results &results) = nullptr;
  Index LevelCounts::*level_count = nullptr;
  const std::string &(*word)(const Results &results) = nullptr;

  // "number", "level" or "text".
  const char *kind() const;
};

const std::vector<Statistic> &statistic_table();

double statistic_value(const Results &results, std::string_view name);
double level_statistic_value(const Results &results, std::string_view name, int level);
const std::string &statistic_text(const Results &results, std::string_view name);

}  // namespace mlopt
