// The rows are built in waves. In each, every thread fills a buffer that stays in its cache, and then copies it to
// its place in the result, which the lengths of the other buffers give. No pass is spent on counting.
#include "linalg/csr_builder.hpp"

#include <new>

namespace mlopt {
namespace {

constexpr Index kMostThreads = 16;  // each holds arrays as long as a whole row
constexpr Index kRowsPerThread = 256;
constexpr Index kBufferEntries = 32768;
constexpr Index kRowsPerSample = 61;
constexpr Index kLongestCountedRow = 48;

// Makes parallel_for use as many threads as there are tasks.
constexpr Index kAmpleWork = Index{1} << 40;

struct alignas(64) Buffer {
  std::vector<Column> columns;
  std::vector<double> values;
  Index used = 0;
  Index place = 0;
  bool out_of_memory = false;

  void append(RowSum &row) {
    if (used + row.size() > static_cast<Index>(values.size())) {
      columns.resize(2 * (used + row.size()));
      values.resize(columns.size());
    }
    const Index first = used;
    used += row.size();
    row.drain_sorted(columns.data() + first, values.data() + first);
  }
};

// The rank of each column is the number of smaller ones: quadratic, but in vector instructions and with no branch.
MLOPT_VECTORIZED void sort_by_counting(const Column *from, int size, Column *to) {
  for (int first = 0; first < size; first += RowSum::kLanes) {
    using Lanes = Column __attribute__((vector_size(RowSum::kLanes * sizeof(Column)), aligned(4), may_alias));
    const Lanes mine = *reinterpret_cast<const Lanes *>(from + first);
    Lanes ranks{};
    for (int k = 0; k < size; ++k) ranks -= mine > from[k];
    for (int k = first; k < std::min(size, first + RowSum::kLanes); ++k) to[ranks[k - first]] = from[k];
  }
}

}  // namespace

RowSum::RowSum(Arena &arena, Index column_count, int thread)
    : sums_(column_count, arena),
      states_(column_count, arena),
      columns_(column_count + kLanes, arena),
      thread_(thread) {}

void RowSum::initialize() {
  std::fill(sums_.begin(), sums_.end(), 0);
  std::fill(states_.begin(), states_.end(), State::kAbsent);
  std::fill_n(columns_.begin(), std::min<Index>(columns_.size(), kLongestCountedRow + kLanes), 0);
}

void RowSum::drain_sorted(Column *columns, double *values) {
  if (size_ <= kLongestCountedRow) {
    sort_by_counting(columns_.data(), static_cast<int>(size_), columns);
  } else {
    std::sort(columns, std::copy_n(columns_.data(), size_, columns));
  }
  for (const Index k : IndexRange(0, size_)) {
    values[k] = std::exchange(sums_[columns[k]], 0);
    states_[columns[k]] = State::kAbsent;
  }
  size_ = 0;
}

int building_threads(const Workspace &workspace, Index rows) {
  return threads_for(workspace, std::min(kMostThreads, rows / kRowsPerThread), kAmpleWork);
}

std::vector<RowSum> row_sums_for_threads(Workspace &workspace, Index rows, Index columns) {
  const int threads = building_threads(workspace, rows);
  std::vector<RowSum> sums;
  sums.reserve(threads);
  for (int thread = 0; thread < threads; ++thread) sums.emplace_back(workspace.arena, columns, thread);
  parallel_for(workspace, threads, threads * columns, [&](Index thread) { sums[thread].initialize(); });
  return sums;
}

Csr build_csr(Workspace &workspace, Index rows, Index columns, RowFunction run, const void *body) {
  Csr result = allocate_csr(workspace.arena, rows, columns, 0);
  std::vector<RowSum> sums = row_sums_for_threads(workspace, rows, columns);
  const auto threads = static_cast<Index>(sums.size());

  Index expected = 1;
  for (Index row = kRowsPerSample / 2; row < rows; row += kRowsPerSample) {
    run(body, row, sums[0]);
    expected += std::min(sums[0].size(), kBufferEntries) * kRowsPerSample;
    sums[0].drain([](Column /*column*/, double /*value*/) {});
  }
  result.columns.reserve(expected + expected / 16);
  result.values.reserve(expected + expected / 16);

  std::vector<Buffer> buffers(threads);
  const Index chunk = std::clamp<Index>(kBufferEntries * rows / expected, 1, rows / threads + 1);
  result.row_start[0] = 0;
  for (Index wave = 0; wave < rows; wave += chunk * threads) {
    const auto rows_of = [&](Index task) {
      return IndexRange(wave + task * chunk, std::min(rows, wave + (task + 1) * chunk));
    };
    parallel_for(workspace, threads, kAmpleWork, [&](Index task) {
      Buffer &buffer = buffers[task];
      buffer.used = 0;
      try {
        for (const Index row : rows_of(task)) {
          run(body, row, sums[task]);
          buffer.append(sums[task]);
          result.row_start[row + 1] = buffer.used;
        }
      } catch (const std::bad_alloc &) {
        buffer.out_of_memory = true;
      }
    });
    Index entries = result.row_start[wave];
    for (Buffer &buffer : buffers) {
      if (buffer.out_of_memory) throw std::bad_alloc();
      buffer.place = std::exchange(entries, entries + buffer.used);
    }
    result.columns.resize(entries);
    result.values.resize(entries);
    parallel_for(workspace, threads, kAmpleWork, [&](Index task) {
      const Buffer &buffer = buffers[task];
      std::copy_n(buffer.columns.data(), buffer.used, result.columns.data() + buffer.place);
      std::copy_n(buffer.values.data(), buffer.used, result.values.data() + buffer.place);
      for (const Index row : rows_of(task)) result.row_start[row + 1] += buffer.place;
    });
  }
  return result;
}

}  // namespace mlopt
