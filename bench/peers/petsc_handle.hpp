// PETSc objects that free themselves, and PETSc errors as exceptions.
#pragma once

#include <petsctao.h>

#include <stdexcept>
#include <utility>

namespace mlopt::bench {

inline void require(PetscErrorCode code) {
  if (code != 0) throw std::runtime_error("a call to PETSc failed");
}

template <class Object>
class Owned {
 public:
  Owned() = default;
  Owned(Owned &&other) noexcept : object_(std::exchange(other.object_, nullptr)) {}
  Owned &operator=(Owned &&other) noexcept {
    std::swap(object_, other.object_);
    return *this;
  }
  ~Owned() { PetscObjectDestroy(reinterpret_cast<PetscObject *>(&object_)); }

  operator Object() const { return object_; }
  Object *address() { return &object_; }

 private:
  Object object_ = nullptr;
};

}  // namespace mlopt::bench
