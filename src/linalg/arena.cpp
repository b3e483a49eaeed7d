#include "linalg/arena.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <limits>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(address, bytes) static_cast<void>(0)
#define ASAN_UNPOISON_MEMORY_REGION(address, bytes) static_cast<void>(0)
#endif

namespace mlopt {
namespace {

constexpr std::size_t kCacheLine = 64;
constexpr std::size_t kPage = 4096;
constexpr std::size_t kHugePage = std::size_t{2} << 20;
constexpr std::size_t kSmallestChunk = 16 * kPage;

std::size_t round_up(std::size_t bytes, std::size_t unit) { return (bytes + unit - 1) / unit * unit; }

// Long arrays start on different cache sets, whatever their size.
std::size_t padded(std::size_t bytes) {
  return bytes < kPage ? round_up(bytes + 1, kCacheLine) : round_up(bytes, kPage) + 5 * kCacheLine;
}

}  // namespace

Arena::~Arena() {
  for (void *chunk : chunks_) ::operator delete(chunk);
}

void Arena::add_chunk(std::size_t least_bytes) {
  chunks_.reserve(chunks_.size() + 1);
  std::size_t bytes = std::max({least_bytes, chunk_bytes_, kSmallestChunk, used_bytes_ / 2});
  // One huge page is touched sooner than a quarter of it in small ones.
  const std::size_t alignment = bytes >= kHugePage / 2 ? kHugePage : kCacheLine;
  bytes = round_up(bytes, alignment);
  void *chunk = ::operator new(bytes + alignment, std::nothrow);
  if (chunk == nullptr) {  // under a cap on the address space, only what is needed may fit
    bytes = least_bytes;
    chunk = ::operator new(bytes + alignment);
  }
  chunks_.push_back(chunk);
  const auto misalignment = reinterpret_cast<std::uintptr_t>(chunk) % alignment;
  std::byte *address = static_cast<std::byte *>(chunk) + (alignment - misalignment);
#ifdef MADV_HUGEPAGE
  if (alignment == kHugePage) madvise(address, bytes, MADV_HUGEPAGE);
#endif
  ASAN_POISON_MEMORY_REGION(address, bytes);
  blocks_.push_back({address, bytes, false, true});
}

void *Arena::allocate(std::size_t bytes) {
  if (bytes > std::numeric_limits<std::size_t>::max() / 4) throw std::bad_alloc();
  if (blocks_.capacity() < blocks_.size() + 2) blocks_.reserve(2 * blocks_.size() + 64);
  const std::size_t needed = padded(bytes);
  auto block = std::find_if(blocks_.begin(), blocks_.end(),
                            [&](const Block &candidate) { return !candidate.used && candidate.bytes >= needed; });
  if (block == blocks_.end()) {
    add_chunk(needed);
    block = blocks_.end() - 1;
  }
  const Block rest{block->address + needed, block->bytes - needed, false, false};
  std::byte *address = block->address;
  block->bytes = needed;
  block->used = true;
  if (rest.bytes > 0) blocks_.insert(block + 1, rest);
  used_bytes_ += needed;
  peak_bytes_ = std::max(peak_bytes_, used_bytes_);
  ASAN_UNPOISON_MEMORY_REGION(address, bytes);
  return address;
}

void Arena::release(void *address) noexcept {
  auto block = std::find_if(blocks_.begin(), blocks_.end(),
                            [&](const Block &candidate) { return candidate.address == address; });
  block->used = false;
  used_bytes_ -= block->bytes;
  ASAN_POISON_MEMORY_REGION(address, block->bytes);
  const auto join_next = [&](std::vector<Block>::iterator first) {
    const auto second = first + 1;
    if (second == blocks_.end() || first->used || second->used || second->opens_chunk) return;
    first->bytes += second->bytes;
    blocks_.erase(second);
  };
  join_next(block);
  if (block != blocks_.begin()) join_next(block - 1);
}

}  // namespace mlopt
