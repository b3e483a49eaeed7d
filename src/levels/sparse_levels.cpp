#include "levels/sparse_levels.hpp"

#include "levels/sparse_transfer.hpp"

namespace mlopt {
namespace {

constexpr double kAlwaysFactorized = 1000;

class GivenCoarsening final : public Coarsening {
 public:
  GivenCoarsening(const Levels &levels, std::shared_ptr<const Coarsening> below)
      : levels_(levels), below_(std::move(below)) {}

  std::string_view name() const override { return kGivenRule; }
  std::shared_ptr<const Transfer> next(const Matrix &matrix, const Transfer *above) const override {
    const int level = matrix.space().level();
    const int last_given = levels_.count() - 1;
    if (level < last_given) return levels_.transfer(level);
    if (level > last_given) return below_ ? below_->next(matrix, above) : nullptr;
    // Factorizing n^(2/3) unknowns takes O(n) operations in 2D, and not many more in 3D.
    const double affordable = std::max(kAlwaysFactorized, std::pow(levels_.space(0).size(), 2.0 / 3));
    const bool large = static_cast<double>(matrix.space().size()) > affordable;
    return below_ && large ? below_->next(matrix, nullptr) : nullptr;
  }

 private:
  const Levels &levels_;
  std::shared_ptr<const Coarsening> below_;
};

}  // namespace

SparseLevels::SparseLevels(Workspace &workspace, Index size, std::vector<std::shared_ptr<const Csr>> prolongations,
                           std::shared_ptr<const Coarsening> algebraic)
    : workspace_(&workspace),
      size_(size),
      prolongations_(std::move(prolongations)),
      algebraic_(std::move(algebraic)),
      transfers_(prolongations_.size()) {}

Space SparseLevels::space(int level) const {
  return {*workspace_, level, level == 0 ? size_ : prolongations_[level - 1]->column_count};
}

std::shared_ptr<const Transfer> SparseLevels::transfer(int level) const {
  if (!transfers_[level]) transfers_[level] = std::make_shared<SparseTransfer>(space(level), prolongations_[level]);
  return transfers_[level];
}

Coarsenings SparseLevels::coarsenings(int level, const Matrix & /*hessian*/) const {
  Coarsenings rules;
  if (level + 1 < count()) rules.push_back(std::make_shared<GivenCoarsening>(*this, algebraic_));
  if (algebraic_) rules.push_back(algebraic_);
  return rules;
}

}  // namespace mlopt
