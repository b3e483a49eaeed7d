// Finds a row of a table by its name as typed.
#pragma once

#include "api/typed_text.hpp"
#include "linalg/error.hpp"

namespace mlopt {

// `noun` says what the rows are, for the message that suggests the nearest name.
template <class Row>
const Row &row_named(const std::vector<Row> &table, std::string_view typed, std::string_view noun) {
  const std::string name = canonical_word(typed);
  for (const Row &row : table) {
    if (name == row.name) return row;
  }
  std::vector<std::string_view> names(table.size());
  for (std::size_t i = 0; i < table.size(); ++i) names[i] = table[i].name;
  const std::string_view nearest = nearest_name(name, names);
  fail(MLOPT_ERROR_ARGUMENT, "unknown ", noun, " ", quoted(trimmed(typed)),
       nearest.empty() ? text("; mlopt_", noun, "_describe lists them") : text("; did you mean ", nearest, "?"));
}

}  // namespace mlopt
