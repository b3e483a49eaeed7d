#include "api/allocations.hpp"

#include <SuiteSparse_config.h>

#include <algorithm>
#include <cstdlib>
#include <new>

namespace api_test {

Allocations &allocations() {
  thread_local Allocations counts;
  return counts;
}

namespace {

bool granted() {
  Allocations &counts = allocations();
  const std::int64_t number = counts.made++;
  return number < counts.first_failure || number > counts.last_failure;
}

void *tracked(void *address) {
  if (address != nullptr) ++allocations().live;
  return address;
}

void release(void *address) {
  if (address != nullptr) --allocations().live;
  std::free(address);
}

bool granted_to_cholmod() {
  ++allocations().made_by_cholmod;
  return granted();
}

void *counted_malloc(std::size_t bytes) { return granted_to_cholmod() ? tracked(std::malloc(bytes)) : nullptr; }
void *counted_calloc(std::size_t count, std::size_t bytes) {
  return granted_to_cholmod() ? tracked(std::calloc(count, bytes)) : nullptr;
}
void *counted_realloc(void *address, std::size_t bytes) {
  if (address == nullptr) return counted_malloc(bytes);
  return granted_to_cholmod() ? std::realloc(address, bytes) : nullptr;
}

[[maybe_unused]] const bool kCholmodIsCounted = [] {
#if SUITESPARSE_MAIN_VERSION >= 7
  SuiteSparse_config_malloc_func_set(counted_malloc);
  SuiteSparse_config_calloc_func_set(counted_calloc);
  SuiteSparse_config_realloc_func_set(counted_realloc);
  SuiteSparse_config_free_func_set(release);
#else
  SuiteSparse_config.malloc_func = counted_malloc;
  SuiteSparse_config.calloc_func = counted_calloc;
  SuiteSparse_config.realloc_func = counted_realloc;
  SuiteSparse_config.free_func = release;
#endif
  return true;
}();

}  // namespace
}  // namespace api_test

void *operator new(std::size_t bytes, const std::nothrow_t & /*tag*/) noexcept {
  std::int64_t &largest = api_test::allocations().largest_bytes;
  largest = std::max(largest, static_cast<std::int64_t>(bytes));
  return api_test::granted() ? api_test::tracked(std::malloc(bytes > 0 ? bytes : 1)) : nullptr;
}
void *operator new(std::size_t bytes) {
  void *address = operator new(bytes, std::nothrow);
  if (address == nullptr) throw std::bad_alloc();
  return address;
}
void operator delete(void *address) noexcept { api_test::release(address); }
void operator delete(void *address, std::size_t /*bytes*/) noexcept { api_test::release(address); }

// The linker sends Arena::allocate and Arena::release here.
void *arena_allocate(void *arena, std::size_t bytes) asm("__real__ZN5mlopt5Arena8allocateEm");
void arena_release(void *arena, void *address) asm("__real__ZN5mlopt5Arena7releaseEPv");
void *counted_arena_allocate(void *arena, std::size_t bytes) asm("__wrap__ZN5mlopt5Arena8allocateEm");
void counted_arena_release(void *arena, void *address) asm("__wrap__ZN5mlopt5Arena7releaseEPv");

void *counted_arena_allocate(void *arena, std::size_t bytes) {
  if (!api_test::granted()) throw std::bad_alloc();
  return api_test::tracked(arena_allocate(arena, bytes));
}
void counted_arena_release(void *arena, void *address) {
  --api_test::allocations().live;
  arena_release(arena, address);
}
