// A vector of a space, and the operations on whole vectors. An output may be the same vector as an input.
#pragma once

#include <cstdint>
#include <memory>

#include "linalg/space.hpp"

namespace mlopt {

class Vector {
 public:
  Vector() = default;
  // The entries are not initialized.
  explicit Vector(const Space &space);
  // Stands for memory that the caller owns.
  Vector(const Space &space, double *borrowed) : space_(space), data_(borrowed, Release{nullptr}) {}

  const Space &space() const { return space_; }
  explicit operator bool() const { return data_ != nullptr; }

  // The entries that this process holds, for the layers below the seam.
  Index size() const { return space_.size(); }
  double *data() { return data_.get(); }
  const double *data() const { return data_.get(); }
  double &operator[](Index i) { return data_.get()[i]; }
  double operator[](Index i) const { return data_.get()[i]; }

 private:
  struct Release {
    Arena *arena;
    void operator()(double *address) const {
      if (arena != nullptr) arena->release(address);
    }
  };
  Space space_;
  std::unique_ptr<double, Release> data_{nullptr, Release{nullptr}};
};

Vector filled(const Space &space, double value);
inline Vector zeros(const Space &space) { return filled(space, 0); }
// Zero but for one entry, at a global index.
Vector axis_vector(const Space &space, Index index, double length = 1);
Vector clone(const Vector &x);
// Uniform on [-1, 1), and a function of the seed and the global index alone.
Vector random_vector(const Space &space, std::uint64_t seed);

void fill(double value, Vector &x);
void copy(const Vector &from, Vector &to);
void scale(double factor, Vector &x);
void scale(double factor, const Vector &x, Vector &out);
// y += a x
void add_scaled(double a, const Vector &x, Vector &y);
// out = a x + b y
void combine(double a, const Vector &x, double b, const Vector &y, Vector &out);
void multiply_entries(const Vector &x, const Vector &y, Vector &out);
// out = x / y, and 0 where y is 0
void divide_entries(const Vector &x, const Vector &y, Vector &out);
// x = value wherever it is 0
void replace_zeros(double value, Vector &x);

double dot(const Vector &x, const Vector &y);
double norm2(const Vector &x);
// Infinity if any entry is NaN.
double norm_inf(const Vector &x);
// |x - y|_inf, likewise.
double distance_inf(const Vector &x, const Vector &y);
// g'(x - y), without the cancellation of g'x - g'y.
double dot_difference(const Vector &g, const Vector &x, const Vector &y);
// y += a x, returning the new |y|_2.
double add_scaled_and_norm(double a, const Vector &x, Vector &y);
double norm1(const Vector &x);
inline bool all_finite(const Vector &x) { return norm_inf(x) < kInfinity; }
double min_entry(const Vector &x);
double max_entry(const Vector &x);
// The lowest global index of the least entry.
Index index_of_min(const Vector &x);

double entry(const Vector &x, Index global_index);
void set_entry(Index global_index, double value, Vector &x);

}  // namespace mlopt
