// Any compressed rows are either refused, or give the matrix that a dense sum of their entries gives.
#include <array>
#include <cstdlib>

#include "api/sparse_input.hpp"
#include "linalg/csr_algebra.hpp"
#include "linalg/error.hpp"

namespace {

using mlopt::Index;
using Form = mlopt::SparseLayout::Form;
constexpr int kLargest = 8;
using Dense = std::array<std::array<double, kLargest>, kLargest>;

// Small numbers from single bytes, and zeros once they run out.
class Bytes {
 public:
  Bytes(const std::uint8_t *data, std::size_t size) : rest_(data, size) {}
  int next() { return place_ < rest_.size() ? rest_[place_++] : 0; }
  template <class Number>
  Number number() {
    using Limits = std::numeric_limits<Number>;
    const std::array<Number, 5> extremes{-1, Limits::lowest(), Limits::max(), Limits::infinity(),
                                         Limits::quiet_NaN()};
    const int byte = next();
    return byte > 250 ? extremes[byte - 251] : static_cast<Number>(byte % 64);
  }

 private:
  std::span<const std::uint8_t> rest_;
  std::size_t place_ = 0;
};

void require(bool condition) {
  if (!condition) std::abort();
}

void compare(const mlopt::Csr &matrix, const Dense &given, bool symmetric, bool whole) {
  for (Index i = 0; i < matrix.row_count; ++i) {
    for (const Index k : entries_in(matrix, i)) require(find_entry(matrix, i, matrix.columns[k]) == k);
    require(!symmetric || find_entry(matrix, i, i) >= 0);
    for (Index j = 0; j < matrix.column_count; ++j) {
      const Index k = find_entry(matrix, i, j);
      const double value = k >= 0 ? matrix.values[k] : 0;
      if (symmetric && k >= 0) require(matrix.values.at(find_entry(matrix, j, i)) == value);
      if (!symmetric || i == j) require(value == given[i][j]);
      if (symmetric && i != j && !whole) require(value == given[i][j] + given[j][i]);
      if (symmetric && whole) require((value - given[i][j]) * (value - given[j][i]) <= 0 || value == given[i][j]);
    }
  }
}

template <class Integer>
void read(Bytes &bytes) {
  const auto form = static_cast<Form>(bytes.next() % 3);
  const Index rows = 1 + bytes.next() % kLargest;
  const Index width = form == Form::kRectangular ? 1 + bytes.next() % kLargest : rows;
  std::vector<Integer> row_start(rows + 1);
  for (Integer &start : row_start) start = bytes.number<Integer>();
  if (sizeof(Integer) == 4 && row_start[rows] > 64) return;  // the caller would have to own that many entries
  const Index base = row_start[0] == 1 ? 1 : 0;
  const Index count = row_start[rows] >= base && row_start[rows] <= 64 ? row_start[rows] - base : 0;
  std::vector<Integer> columns(count);
  std::vector<double> values(count);
  for (Index k = 0; k < count; ++k) {
    columns[k] = bytes.number<Integer>();
    values[k] = bytes.number<double>();
  }
  mlopt::Csr matrix;
  try {
    matrix =
        read_matrix(mlopt::read_rows(rows, width, row_start.data(), columns.data()), form, values.data(), "values");
  } catch (const mlopt::Failure &failure) {
    return require(failure.status() == MLOPT_ERROR_ARGUMENT || failure.status() == MLOPT_ERROR_MEMORY);
  }
  Dense given{};
  std::array<bool, 2> has_triangle{};
  for (Index i = 0; i < rows; ++i) {
    for (Index k = row_start[i] - base; k < row_start[i + 1] - base; ++k) {
      const Index j = columns.at(k) - base;
      given.at(i).at(j) += values[k];
      if (i != j) has_triangle[i < j ? 1 : 0] = true;
    }
  }
  compare(matrix, given, form != Form::kRectangular, has_triangle[0] && has_triangle[1]);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size) {
  Bytes bytes(data, size);
  bytes.next() % 2 == 0 ? read<std::int32_t>(bytes) : read<std::int64_t>(bytes);
  return 0;
}
