#include "gallery/catalog.hpp"

#include <cstdio>
#include <stdexcept>

namespace mlopt::gallery {
namespace {

// Far beyond any memory, and small enough that no count of entries overflows.
constexpr double kMostNodes = 1e12;

std::string to_text(double value) {
  std::array<char, 32> text{};
  return std::snprintf(text.data(), text.size(), "%g", value) > 0 ? text.data() : "?";
}

template <class Named>
std::string join_names(const std::vector<Named> &items) {
  std::string names;
  for (const Named &item : items) names += (names.empty() ? "" : ", ") + std::string(item.name);
  return names.empty() ? "none" : names;
}

Parameters complete_parameters(const Definition &definition, const Parameters &given) {
  Parameters complete;
  for (const ParameterDefinition &parameter : definition.parameters) {
    const auto found = given.find(parameter.name);
    const double value = found == given.end() ? parameter.default_value : found->second;
    if (!(value >= parameter.least && value <= parameter.most)) {
      throw std::invalid_argument(std::string("the parameter ") + parameter.name + " must lie between " +
                                  to_text(parameter.least) + " and " + to_text(parameter.most) + ", but is " +
                                  to_text(value));
    }
    complete[parameter.name] = value;
  }
  for (const auto &[name, value] : given) {
    if (!complete.contains(name)) {
      throw std::invalid_argument(std::string(definition.name) + " has no parameter '" + name + "'; it has " +
                                  join_names(definition.parameters));
    }
  }
  return complete;
}

Size complete_size(const Definition &definition, Size size) {
  if (size.empty()) size = {definition.default_size};
  if (size.size() == 1 && definition.dims > 1) size = Size(definition.dims, size[0]);
  if (std::ssize(size) != std::max(definition.dims, 1)) {
    throw std::invalid_argument(std::string("the size of ") + definition.name + " is one number" +
                                (definition.dims > 1 ? " or " + std::to_string(definition.dims) : "") + ", not " +
                                std::to_string(size.size()));
  }
  double nodes = 1;
  for (const int64_t count : size) {
    if (count < 1) throw std::invalid_argument("the size must be at least 1, but is " + std::to_string(count));
    nodes *= static_cast<double>(count);
  }
  if (nodes > kMostNodes) throw std::invalid_argument("the size is too large: " + to_text(nodes) + " nodes");
  return size;
}

Grid make_grid(const Definition &definition, const Size &size) {
  Grid grid{.dims = definition.dims, .fields = definition.fields, .axes = {}};
  for (int d = 0; d < grid.dims; ++d) {
    grid.axes[d] = {size[d], definition.sides[d][0], definition.sides[d][1]};
    grid.axes[d].count += grid.axes[d].free_sides();
  }
  return grid;
}

}  // namespace

const Definition &find_definition(const std::string &name) {
  for (const Definition &definition : catalog()) {
    if (name == definition.name) return definition;
  }
  throw std::invalid_argument("there is no problem '" + name + "'; the gallery has " + join_names(catalog()));
}

std::unique_ptr<Problem> make_problem(const std::string &name, const Size &size, const Parameters &parameters) {
  const Definition &definition = find_definition(name);
  Setting setting;
  setting.definition = &definition;
  setting.size = complete_size(definition, size);
  setting.parameters = complete_parameters(definition, parameters);
  setting.grid = make_grid(definition, setting.size);
  setting.finest = setting.grid;
  return definition.make(setting);
}

}  // namespace mlopt::gallery
