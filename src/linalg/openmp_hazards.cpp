#include "linalg/openmp_hazards.hpp"

#include <pthread.h>
#include <unistd.h>
#ifdef __linux__
#include <link.h>
#endif

#include <array>
#include <cstdio>
#include <cstring>

namespace mlopt {
namespace {

#ifdef __linux__
bool forked_without_exec() {
  constexpr unsigned kForkedFlag = 0x40;  // the kernel's PF_FORKNOEXEC
  std::FILE *file = std::fopen("/proc/self/stat", "re");
  if (file == nullptr) return false;
  std::array<char, 256> line{};
  const char *after_name = std::fgets(line.data(), line.size(), file) ? std::strrchr(line.data(), ')') : nullptr;
  std::fclose(file);
  unsigned flags = 0;
  return after_name != nullptr && std::sscanf(after_name, ") %*c %*d %*d %*d %*d %*d %u", &flags) == 1 &&
         (flags & kForkedFlag) != 0;
}

// Libraries are listed in the order in which they were loaded.
bool libgomp_came_first() {
  const auto visit = [](dl_phdr_info *library, std::size_t /*size*/, void * /*data*/) {
    if (std::strstr(library->dlpi_name, "libgomp") != nullptr) return 1;
    return std::strstr(library->dlpi_name, "libmlopt") != nullptr ? -1 : 0;
  };
  return dl_iterate_phdr(visit, nullptr) > 0;
}

const bool kLoadedAfterFork = forked_without_exec() && libgomp_came_first();
#else
const bool kLoadedAfterFork = false;
#endif

const pid_t kLoadingProcess = getpid();

// A thread keeps its stack until it is joined, so all of them exist at once.
bool can_start_threads(int count) {
  if (count == 0) return true;
  pthread_t thread{};
  const auto nothing = [](void *argument) { return argument; };
  if (pthread_create(&thread, nullptr, nothing, nullptr) != 0) return false;
  const bool the_rest = can_start_threads(count - 1);
  pthread_join(thread, nullptr);
  return the_rest;
}

}  // namespace

bool openmp_is_inherited() { return kLoadedAfterFork || getpid() != kLoadingProcess; }

bool can_start_team(int threads) {
  thread_local int largest_team = 1;  // libgomp keeps a team for each calling thread
  if (threads > largest_team && can_start_threads(threads - largest_team)) largest_team = threads;
  return threads <= largest_team;
}

}  // namespace mlopt
