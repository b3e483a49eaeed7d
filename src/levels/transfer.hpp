// The seam between two levels: a prolongation P, its transpose as the restriction, and the Galerkin product.
#pragma once

#include <memory>
#include <string_view>

#include "linalg/operator.hpp"

namespace mlopt {

class Transfer {
 public:
  Transfer(const Space &fine, const Space &coarse) : fine_(fine), coarse_(coarse) {}
  Transfer(const Transfer &) = delete;
  Transfer &operator=(const Transfer &) = delete;
  virtual ~Transfer() = default;

  const Space &fine() const { return fine_; }
  const Space &coarse() const { return coarse_; }

  // fine += P coarse
  void prolong_add(const Vector &coarse, Vector &fine) const;
  Vector prolonged(const Vector &coarse) const;
  // coarse = P' fine
  void restrict(const Vector &fine, Vector &coarse) const;
  Vector restricted(const Vector &fine) const;
  // P' A P
  virtual std::unique_ptr<Matrix> galerkin(const Matrix &fine) const = 0;

 protected:
  virtual void add_product(const Vector &coarse, Vector &fine) const = 0;
  virtual void transposed_product(const Vector &fine, Vector &coarse) const = 0;

 private:
  Space fine_;
  Space coarse_;
};

// The names of the rules that others need to tell apart.
constexpr std::string_view kAlgebraicRule = "algebraic";
constexpr std::string_view kGivenRule = "given";

// A rule that chooses each next level, usually by looking at the matrix.
class Coarsening {
 public:
  virtual ~Coarsening() = default;
  // A word for the log and the statistics.
  virtual std::string_view name() const = 0;
  // The transfer below `matrix`, or null if that is to be the coarsest. `above` is what this rule returned for
  // the level above, and null for the top.
  virtual std::shared_ptr<const Transfer> next(const Matrix &matrix, const Transfer *above) const = 0;
};

}  // namespace mlopt
