// Keeps OpenBLAS, and CHOLMOD's own parallel loops, on the calling thread while it lives.
//
// OpenBLAS's threads would spin against OpenMP's afterwards and make the bits depend on their number, and a forked
// child would wait for OpenMP threads that it does not have.
#pragma once

#include <cstddef>

namespace mlopt {

// False if a cap on memory leaves no room for OpenBLAS's buffer besides these bytes. A routine on matrices must not
// be called then, since OpenBLAS asks for the buffer for ever.
bool blas_buffer_fits(std::size_t other_bytes);

class SerialBlas {
 public:
  SerialBlas();
  SerialBlas(const SerialBlas &) = delete;
  SerialBlas &operator=(const SerialBlas &) = delete;
  ~SerialBlas();

 private:
  int openmp_threads_;
  int openmp_levels_;
};

}  // namespace mlopt
