// Finite elements on an unstructured mesh of a five-lobed plate with a hole. The size is about the square root of
// the number of nodes.
//
// `flower` is a regularized 3-Laplacian, with u = 0 on the boundary:
//
//   f(u) = int ((1 + |grad u|^2)^(3/2) - 1) / 3 - 100 u.
//
// It brings coarser meshes, which are not nested, and interpolation between them. `flower-algebraic` is the same
// problem with no levels. In `flower-elasticity` the plate hangs from its hole under its own weight.
#include "gallery/energies/linear_elements.hpp"
#include "gallery/meshes/ring_mesh.hpp"
#include "gallery/meshes/triangulation.hpp"

namespace mlopt::gallery {
namespace {

constexpr int64_t kSmallestCoarsenedSize = 18;

class PowerLaw {
 public:
  static constexpr int kFields = 1;
  static constexpr std::array<double, 1> kLoad{100};

  explicit PowerLaw(const Slopes<1> &slopes)
      : x_(slopes[0][0]), y_(slopes[0][1]), root_(std::sqrt(1 + x_ * x_ + y_ * y_)) {}

  double energy() const { return (root_ * root_ * root_ - 1) * (1.0 / 3); }
  Slopes<1> stress() const { return {{{root_ * x_, root_ * y_}}}; }
  Slopes<1> response(const Slopes<1> &d) const {
    const double along = (x_ * d[0][0] + y_ * d[0][1]) * (1 / root_);
    return {{{root_ * d[0][0] + along * x_, root_ * d[0][1] + along * y_}}};
  }

 private:
  double x_;
  double y_;
  double root_;
};

// Plane strain, with Poisson's ratio 0.3.
class Hooke {
 public:
  static constexpr int kFields = 2;
  static constexpr std::array<double, 2> kLoad{0, -1};

  explicit Hooke(const Slopes<2> &slopes) : slopes_(slopes) {}

  double energy() const {
    const Slopes<2> s = stress();
    return (s[0][0] * slopes_[0][0] + s[0][1] * (slopes_[0][1] + slopes_[1][0]) + s[1][1] * slopes_[1][1]) / 2;
  }
  Slopes<2> stress() const { return response(slopes_); }
  static Slopes<2> response(const Slopes<2> &d) {
    const double pressure = kLambda * (d[0][0] + d[1][1]);
    const double shear = d[0][1] + d[1][0];
    return {{{pressure + 2 * d[0][0], shear}, {shear, pressure + 2 * d[1][1]}}};
  }

 private:
  static constexpr double kLambda = 1.5;  // in units of the shear modulus
  Slopes<2> slopes_;
};

class Flower : public LinearElements<PowerLaw> {
 public:
  explicit Flower(const Setting &setting)
      : LinearElements(setting, flower_mesh(setting.size[0] >> setting.level, false)) {}
};

class FlowerWithLevels : public Flower {
 public:
  using Flower::Flower;

  std::vector<SparseRows> prolongations() const override {
    std::vector<SparseRows> result;
    RingMesh fine = *mesh();
    for (int64_t size = setting().size[0] >> setting().level; size >= kSmallestCoarsenedSize; size /= 2) {
      RingMesh coarse = flower_mesh(size / 2, false);
      result.push_back(interpolation(coarse, coarse.unknown_nodes(), fine, fine.unknown_nodes()));
      fine = std::move(coarse);
    }
    return result;
  }
};

class HangingFlower : public LinearElements<Hooke> {
 public:
  explicit HangingFlower(const Setting &setting) : LinearElements(setting, flower_mesh(setting.size[0], true)) {}

  // Two translations and the rotation.
  std::vector<double> near_null_space() const override {
    const int64_t n = unknowns();
    std::vector<double> modes(3 * n);
    for (int64_t i = 0; i < n; i += 2) {
      modes[i] = modes[n + i + 1] = 1;
      modes[2 * n + i] = -mesh()->points[i / 2][1];
      modes[2 * n + i + 1] = mesh()->points[i / 2][0];
    }
    return modes;
  }
};

}  // namespace

Definition define_flower() {
  return {.name = "flower",
          .summary = "a 3-Laplacian on an unstructured mesh, with its own prolongations",
          .make = construct<FlowerWithLevels>};
}

Definition define_flower_algebraic() {
  return {.name = "flower-algebraic",
          .summary = "the same with no levels",
          .coarse_evaluation = false,
          .make = construct<Flower>};
}

Definition define_flower_elasticity() {
  return {.name = "flower-elasticity",
          .summary = "elasticity on an unstructured mesh, with rigid-body modes and no levels",
          .fields = 2,
          .coarse_evaluation = false,
          .make = construct<HangingFlower>};
}

}  // namespace mlopt::gallery
