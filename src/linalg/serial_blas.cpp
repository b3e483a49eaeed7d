#include "linalg/serial_blas.hpp"

#include <omp.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <mutex>

extern "C" {
int openblas_get_num_threads();
void openblas_set_num_threads(int threads);
}

namespace mlopt {
namespace {

// OpenBLAS has one thread count for the whole process, so the last solver to finish is the one to restore it.
struct HostSetting {
  std::mutex mutex;
  int borrowers = 0;
  int threads = 1;
} host_setting;

bool is_capped(int resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

}  // namespace

bool blas_buffer_fits(std::size_t other_bytes) {
  if (!is_capped(RLIMIT_AS) && !is_capped(RLIMIT_DATA)) return true;
  const std::size_t bytes = other_bytes + (std::size_t{140} << 20U);
  void *trial = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return trial != MAP_FAILED && munmap(trial, bytes) == 0;
}

SerialBlas::SerialBlas() : openmp_threads_(omp_get_max_threads()), openmp_levels_(omp_get_max_active_levels()) {
  const std::lock_guard lock(host_setting.mutex);
  if (host_setting.borrowers++ == 0) {
    host_setting.threads = openblas_get_num_threads();
    if (host_setting.threads > 1) openblas_set_num_threads(1);
  }
  omp_set_num_threads(1);        // an OpenBLAS that was built on OpenMP reads this
  omp_set_max_active_levels(0);  // CHOLMOD names its number of threads, which only this overrides
}

SerialBlas::~SerialBlas() {
  const std::lock_guard lock(host_setting.mutex);
  if (--host_setting.borrowers == 0 && host_setting.threads > 1) openblas_set_num_threads(host_setting.threads);
  omp_set_max_active_levels(openmp_levels_);
  omp_set_num_threads(openmp_threads_);
}

}  // namespace mlopt
