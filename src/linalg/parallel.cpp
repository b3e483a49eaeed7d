#include "linalg/parallel.hpp"

#include <omp.h>

#include <algorithm>

#include "linalg/openmp_hazards.hpp"

namespace mlopt {
namespace {

// Below this, a thread costs more to wake, and its cache to fill, than it saves.
constexpr Index kEntriesPerThread = 24000;
// Starting a team takes milliseconds, which one loop of the first size foretells it will repay, and so do loops
// that add up to the second. libgomp keeps a team for each calling thread.
constexpr Index kEntriesOfLargeLoop = 1000000;
constexpr Index kEntriesToRepayTeam = 30000000;
thread_local Index entries_before_team = kEntriesToRepayTeam;
thread_local bool waits_for_team = false;  // unless a number of threads was asked for

}  // namespace

int usable_threads(int requested) {
  waits_for_team = requested == 0;
  if (openmp_is_inherited() || omp_in_parallel() != 0) return 1;
  return requested > 0 ? requested : omp_get_max_threads();
}

int threads_for(const Workspace &workspace, Index tasks, Index entries) {
  const Index threads = std::clamp<Index>(std::min(tasks, entries / kEntriesPerThread), 1, workspace.threads);
  if (threads > 1)
    entries_before_team = entries >= kEntriesOfLargeLoop ? 0 : std::max<Index>(0, entries_before_team - entries);
  return static_cast<int>(threads);
}

void run_tasks(int threads, Index tasks, void (*run)(const void *body, Index task, int thread), const void *body) {
  if (threads == 1 || (waits_for_team && entries_before_team > 0) || !can_start_team(threads)) {
    for (Index task = 0; task < tasks; ++task) run(body, task, 0);
    return;
  }
#pragma omp parallel for schedule(static) num_threads(threads)
  for (Index task = 0; task < tasks; ++task) run(body, task, omp_get_thread_num());
}

}  // namespace mlopt
