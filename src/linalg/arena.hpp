// A solver's memory. The first touch of a page costs more than many passes over it, so released blocks are kept
// and handed out again, lowest address first, from large chunks backed by huge pages. Code may therefore create
// vectors freely, in the narrowest scope. Not thread-safe: allocate outside parallel loops.
#pragma once

#include <cstddef>
#include <new>
#include <utility>
#include <vector>

namespace mlopt {

class Arena {
 public:
  Arena() = default;
  Arena(const Arena &) = delete;
  Arena &operator=(const Arena &) = delete;
  ~Arena();

  // The size of the chunks to ask for. Pages that are never used cost nothing.
  void expect(std::size_t bytes) { chunk_bytes_ = bytes; }
  void *allocate(std::size_t bytes);
  void release(void *address) noexcept;
  std::size_t peak_bytes() const { return peak_bytes_; }
  void reset_peak() { peak_bytes_ = used_bytes_; }

 private:
  struct Block {
    std::byte *address;
    std::size_t bytes;
    bool used;
    bool opens_chunk;
  };
  void add_chunk(std::size_t least_bytes);

  std::vector<Block> blocks_;  // each chunk's blocks, in address order
  std::vector<void *> chunks_;
  std::size_t chunk_bytes_ = 0;
  std::size_t used_bytes_ = 0;
  std::size_t peak_bytes_ = 0;
};

// Leaves new elements uninitialized, so that the loop that fills them is their first touch.
template <class T>
class ArenaAllocator {
 public:
  using value_type = T;
  using propagate_on_container_move_assignment = std::true_type;
  using propagate_on_container_swap = std::true_type;

  ArenaAllocator() = default;                       // for an empty array that is assigned later
  ArenaAllocator(Arena &arena) : arena_(&arena) {}  // NOLINT(google-explicit-constructor): Array<T>(n, arena)
  template <class U>
  ArenaAllocator(const ArenaAllocator<U> &other) : arena_(other.arena()) {}  // NOLINT(google-explicit-constructor)

  T *allocate(std::size_t count) {
    const std::size_t bytes = count * sizeof(T);
    return static_cast<T *>(arena_ != nullptr ? arena_->allocate(bytes) : ::operator new(bytes));
  }
  void deallocate(T *address, std::size_t /*count*/) noexcept {
    arena_ != nullptr ? arena_->release(address) : ::operator delete(address);
  }
  template <class U, class... Arguments>
  void construct(U *address, Arguments &&...arguments) {
    if constexpr (sizeof...(arguments) == 0) {
      ::new (address) U;
    } else {
      ::new (address) U(std::forward<Arguments>(arguments)...);
    }
  }
  Arena *arena() const { return arena_; }
  bool operator==(const ArenaAllocator &other) const = default;

 private:
  Arena *arena_ = nullptr;
};

// Storage for anything that grows with n: Array<double> values(count, arena).
template <class T>
using Array = std::vector<T, ArenaAllocator<T>>;

}  // namespace mlopt
