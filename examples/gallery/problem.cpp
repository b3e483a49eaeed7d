#include "gallery/problem.hpp"

#include <random>
#include <stdexcept>

namespace mlopt::gallery {

void Problem::hessian_vector(const double * /*x*/, const double * /*v*/, double * /*hv*/) const {
  throw std::logic_error(std::string(definition().name) + " has no Hessian product");
}

void Problem::hessian(const double * /*x*/, double * /*values*/) const {
  throw std::logic_error(std::string(definition().name) + " has no Hessian entries");
}

int64_t Problem::entry_count() const {
  if (const SparseRows *pattern = sparsity()) return pattern->row_start.back();
  return unknowns() * grid().fields * std::ssize(stencil());
}

std::vector<double> Problem::random_start(uint64_t seed) const { return uniform_numbers(unknowns(), seed); }

std::vector<double> Problem::sample(const std::function<double(const Point &)> &function) const {
  std::vector<double> values(grid().nodes());
  for (int64_t i = 0; i < grid().nodes(); ++i) values[i] = function(grid().position(grid().node(i)));
  return values;
}

std::vector<double> uniform_numbers(int64_t count, uint64_t seed) {
  // The standard fixes the engine's output, but not that of its distributions.
  std::mt19937_64 engine(seed);
  std::vector<double> numbers(count);
  for (double &number : numbers) number = static_cast<double>(engine() >> 11U) * 0x1p-53;
  return numbers;
}

}  // namespace mlopt::gallery
