// Hands a gallery problem to mlopt through the C interface.
#pragma once

#include <optional>

#include "gallery/problem.hpp"

namespace mlopt::gallery {

// What mlopt is told. The default is all that the problem knows.
struct Supply {
  // kEntries also gives the product. The other two declare no stencil, but a mesh always declares its pattern.
  std::optional<Hessian> hessian = std::nullopt;
  bool finest_only = false;      // no evaluation on coarse levels
  bool declare_stencil = false;  // even without entries
  bool hide_grid = false;        // pass a grid problem as a sparse one, which leaves the levels to mlopt
};

// Throws std::runtime_error with mlopt_last_error() if the status is an error.
void check(int status);

// The problem must outlive the binding, and the binding every solve.
class Binding {
 public:
  // Throws std::invalid_argument if the problem cannot supply what is asked.
  explicit Binding(const Problem &problem, const Supply &supply = {});
  Binding(const Binding &) = delete;
  Binding &operator=(const Binding &) = delete;
  ~Binding() = default;

  mlopt_problem *get() const { return handle_.get(); }
  Hessian hessian() const { return hessian_; }
  int evaluated_levels() const { return static_cast<int>(levels_.size()); }
  const Problem &level(int level) const { return *levels_.at(level); }

 private:
  void create(const Problem &problem);
  void add_coarse_levels(const Problem &finest);
  void set_callbacks();
  void declare_couplings(bool with_stencil);

  Hessian hessian_;
  std::vector<std::unique_ptr<Problem>> owned_;
  std::vector<const Problem *> levels_;
  std::unique_ptr<mlopt_problem, void (*)(mlopt_problem *)> handle_{nullptr, mlopt_problem_destroy};
};

}  // namespace mlopt::gallery
