#include "linalg/measures.hpp"

namespace mlopt {

Vector weighted(const Operator *norm, const Vector &x) {
  if (norm == nullptr) return clone(x);
  Vector result(x.space());
  norm->multiply(x, result);
  return result;
}

double length_in(const Operator *norm, const Vector &x) {
  if (norm == nullptr) return norm2(x);
  const double square = dot(x, weighted(norm, x));
  if (square > 1e-280 && square < kInfinity) return std::sqrt(square);
  const double euclidean = norm2(x);
  if (!std::isnormal(euclidean)) return euclidean;
  Vector unit(x.space());
  scale(1 / euclidean, x, unit);
  return euclidean * std::sqrt(std::max(0.0, dot(unit, weighted(norm, unit))));
}

Vector dominance_margins(Vector diagonal, const Vector &absolute_row_sums, double relative_error) {
  combine(2, diagonal, relative_error - 1, absolute_row_sums, diagonal);
  return diagonal;
}

double spectral_radius(const Space &space, int steps,
                       const std::function<void(const Vector &x, Vector &image)> &multiply) {
  Vector x = random_vector(space, 1);
  Vector image(space);
  double length = norm2(x);
  for (int step = 0; step < steps && std::isnormal(length); ++step) {
    scale(1 / length, x);
    multiply(x, image);
    length = norm2(image);
    std::swap(x, image);
  }
  return length;
}

}  // namespace mlopt
