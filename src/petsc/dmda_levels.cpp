// The levels of a DMDA. A Galerkin hierarchy halves only the axes along which the matrix couples strongly, since a
// point smoother leaves the error rough along the others.
#include <map>

#include "petsc/dmda_grid.hpp"
#include "petsc/levels.hpp"
#include "petsc/transfer.hpp"

namespace mlopt::petsc {
namespace {

// An axis is halved if its coupling is at least this share of the strongest.
constexpr double kStrongShare = 0.3;

class GridTransfer;

// A grid, and the transfers from the coarsenings of it that have been asked for. Keeping them keeps their products.
class GridNode {
 public:
  GridNode(DmdaGrid grid, Interpolation order) : grid_(std::move(grid)), order_(order) {}
  const DmdaGrid &grid() const { return grid_; }
  std::shared_ptr<const GridTransfer> transfer(AxisSet axes) const;

 private:
  DmdaGrid grid_;
  Interpolation order_;
  mutable std::map<unsigned long, std::shared_ptr<const GridTransfer>> transfers_;
};

class GridTransfer final : public DistributedTransfer {
 public:
  GridTransfer(const DmdaGrid &grid, AxisSet axes, Interpolation order)
      : DistributedTransfer(grid.space(), grid.interpolation(axes, order)), below(grid.coarsened(axes), order) {}
  const GridNode below;
};

std::shared_ptr<const GridTransfer> GridNode::transfer(AxisSet axes) const {
  auto &known = transfers_[axes.to_ulong()];
  if (!known) known = std::make_shared<GridTransfer>(grid_, axes, order_);
  return known;
}

// The energy of signs that alternate along an axis, less that of a constant, is four times the coupling along it.
AxisSet strong_axes(const DmdaGrid &grid, const Matrix &matrix) {
  const AxisSet candidates = grid.long_axes();
  if (candidates.count() == 1) return candidates;
  Vector product(matrix.space());
  const auto energy = [&](const Vector &x) {
    matrix.multiply(x, product);
    return dot(x, product);
  };
  const double constant_energy = energy(filled(matrix.space(), 1));
  std::array<double, kAxes> couplings{};
  for (int axis = 0; axis < kAxes; ++axis) {
    if (candidates[axis]) couplings[axis] = energy(grid.alternating(axis)) - constant_energy;
  }
  const double strongest = *std::max_element(couplings.begin(), couplings.end());
  AxisSet strong;
  for (int axis = 0; axis < kAxes; ++axis) {
    strong[axis] = couplings[axis] > 0 && couplings[axis] >= kStrongShare * strongest;
  }
  return strong.any() ? strong : candidates;
}

bool is_coarsest(const DmdaGrid &grid) {
  return grid.space().global_size() <= kCoarsestSize || grid.long_axes().none();
}

class GridCoarsening final : public Coarsening {
 public:
  explicit GridCoarsening(std::shared_ptr<const GridNode> top) : top_(std::move(top)) {}
  std::string_view name() const override { return "geometric"; }
  std::shared_ptr<const Transfer> next(const Matrix &matrix, const Transfer *above) const override {
    const GridNode &node = above == nullptr ? *top_ : dynamic_cast<const GridTransfer &>(*above).below;
    return is_coarsest(node.grid()) ? nullptr : node.transfer(strong_axes(node.grid(), matrix));
  }

 private:
  std::shared_ptr<const GridNode> top_;
};

// A wide stencil suggests an operator of fourth order, for which linear interpolation is too rough.
Interpolation order_for(DM dmda) {
  PetscInt width = 0;
  check(DMDAGetStencilWidth(dmda, &width));
  return width >= 2 ? Interpolation::kCubic : Interpolation::kLinear;
}

class DmdaLevels final : public Levels {
 public:
  DmdaLevels(Workspace &workspace, DM dmda, std::shared_ptr<const Coarsening> algebraic)
      : top_(std::make_shared<GridNode>(DmdaGrid(workspace, dmda), order_for(dmda))),
        algebraic_(std::move(algebraic)) {
    DmdaGrid grid = top_->grid();
    spaces_.push_back(grid.space());
    while (!is_coarsest(grid)) {
      grid = grid.coarsened(grid.long_axes());
      spaces_.push_back(grid.space());
    }
  }

  int count() const override { return static_cast<int>(spaces_.size()); }
  Space space(int level) const override { return spaces_[level]; }
  std::shared_ptr<const Transfer> transfer(int level) const override { return halving(*node(level)); }
  Coarsenings coarsenings(int level, const Matrix & /*hessian*/) const override {
    Coarsenings rules{std::make_shared<GridCoarsening>(node(level))};
    if (algebraic_) rules.push_back(algebraic_);
    return rules;
  }

 private:
  static std::shared_ptr<const GridTransfer> halving(const GridNode &above) {
    return above.transfer(above.grid().long_axes());
  }
  std::shared_ptr<const GridNode> node(int level) const {
    return level == 0 ? top_ : std::shared_ptr<const GridNode>(top_, &halving(*node(level - 1))->below);
  }

  std::shared_ptr<const GridNode> top_;
  std::shared_ptr<const Coarsening> algebraic_;
  std::vector<Space> spaces_;
};

}  // namespace

std::shared_ptr<const Levels> make_dmda_levels(Workspace &workspace, DM dmda,
                                               std::shared_ptr<const Coarsening> algebraic) {
  return std::make_shared<DmdaLevels>(workspace, dmda, std::move(algebraic));
}

}  // namespace mlopt::petsc
