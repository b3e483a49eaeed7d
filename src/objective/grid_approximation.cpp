#include "objective/grid_approximation.hpp"

#include <numbers>

#include "linalg/composed_operators.hpp"

namespace mlopt {
namespace {

// The vector whose entries are the product of factor(axis, node) over the axes.
template <class Factor>
Vector separable(const Grid &grid, const Space &space, const Factor &factor) {
  std::array<std::vector<double>, kAxes> factors;
  for (int axis = 0; axis < kAxes; ++axis) {
    for (Index node = 0; node < grid.shape[axis]; ++node) factors[axis].push_back(factor(axis, node));
  }
  Vector vector(space);
  space.for_each([&](Index i) {
    const Shape node = grid.coordinates(i / grid.fields);
    vector[i] = factors[0][node[0]] * factors[1][node[1]] * factors[2][node[2]];
  });
  return vector;
}

// H less its few eigenvalues, if any, that stand far above the rest and belong to vectors that are spread out.
// Wedderburn's H - Hv (Hv)' / v'Hv removes such a term although v is only near its eigenvector.
class Deflated final : public Operator {
 public:
  explicit Deflated(const Operator &inner) : Operator(inner.space()), inner_(inner) {
    constexpr std::size_t kMostTerms = 8;
    while (terms_.size() < kMostTerms && remove_term()) {
    }
  }

  void multiply(const Vector &x, Vector &y) const override {
    inner_.multiply(x, y);
    for (const Vector &term : terms_) add_scaled(-dot(term, x), term, y);
  }

 private:
  bool remove_term() {
    constexpr double kStandsOut = 30;
    constexpr double kFewestNodes = 30;
    Vector v = random_vector(space(), 5 + terms_.size());
    Vector image(space());
    const double typical = apply_and_dot(v, image) / dot(v, v);
    double energy = 0;
    for (int power = 0; power < 2; ++power) {
      const double size = norm2(image);
      if (!(size > 0)) return false;
      scale(1 / size, image, v);
      energy = apply_and_dot(v, image);
    }
    if (!(energy > kStandsOut * std::abs(typical)) || kFewestNodes * norm_inf(v) * norm_inf(v) > 1) return false;
    scale(1 / std::sqrt(energy), image);
    terms_.push_back(std::move(image));
    return true;
  }

  const Operator &inner_;
  std::vector<Vector> terms_;
};

// So many waves along the longest axis, fading towards the sides, so that smooth functions do not see them.
Vector wave_packet(const Grid &grid, const Space &space, int longest, double waves) {
  return separable(grid, space, [&](int axis, Index node) {
    const double angle =
        std::numbers::pi * static_cast<double>(node + 1) / static_cast<double>(grid.shape[axis] + 1);
    const double window = std::sin(angle) * std::sin(angle);
    return axis == longest ? window * std::sin(2 * waves * angle) : window;
  });
}

}  // namespace

std::shared_ptr<const Matrix> with_row_sums(const Grid &grid, const std::shared_ptr<const Matrix> &matrix,
                                            const Operator &product) {
  if (!matrix) return nullptr;
  const Space &space = product.space();
  Vector lacking(space);
  // Field by field, since the errors of a stiff field would swamp the diagonal of a soft one.
  for (int field = 0; field < grid.fields; ++field) {
    Vector ones(space);
    Vector sums(space);
    space.for_each([&](Index i) { ones[i] = grid.fields == 1 || i % grid.fields == field ? 1 : 0; });
    product.apply(ones, sums);
    Vector difference = field > 0 ? Vector(space) : Vector();
    matrix->residual(sums, ones, field > 0 ? difference : lacking);
    if (field > 0) space.for_each([&](Index i) { lacking[i] = ones[i] > 0 ? difference[i] : lacking[i]; });
  }
  return matrix->plus(1, *matrix->diagonal_matrix(lacking));
}

// Colouring lumps the far entries of a row onto the near ones. That suits a kernel that decays, but a term of low
// rank, which costs conjugate gradients only an iteration or two, would become a mass that hides every smooth
// vector. Probes of alternating sign cancel such a term. The energies of a few waves decide between the two.
std::shared_ptr<const Matrix> dense_approximation(
    const Grid &grid, const Operator &product,
    const std::function<std::shared_ptr<const Matrix>(const Operator &)> &by_colouring) {
  const Space &space = product.space();
  std::shared_ptr<const Matrix> lumped = with_row_sums(grid, by_colouring(product), product);
  const Vector signs = separable(grid, space, [](int /*axis*/, Index node) { return node % 2 == 0 ? 1.0 : -1.0; });
  const Deflated deflated(product);
  std::shared_ptr<const Matrix> local = by_colouring(*scaled_operator(borrowed(deflated), signs));
  if (!lumped || !local) return lumped;
  local = local->scaled(signs);
  if (min_entry(local->diagonal()) < 0) return lumped;

  const auto longest =
      static_cast<int>(std::max_element(grid.shape.begin(), grid.shape.end()) - grid.shape.begin());
  double preference = 0;  // for the local part
  Vector image(space);
  for (Index waves = 3; 2 * waves < grid.shape[longest] && waves <= 12; waves *= 2) {
    const Vector wave = wave_packet(grid, space, longest, static_cast<double>(waves));
    const double energy = deflated.apply_and_dot(wave, image);
    const auto distortion = [&](const Matrix &matrix) {
      const double ratio = matrix.apply_and_dot(wave, image) / energy;
      return ratio > 0 ? std::abs(std::log(ratio)) : 1e3;
    };
    preference += distortion(*lumped) - distortion(*local);
  }
  return preference > 0.5 ? local : lumped;
}

}  // namespace mlopt
