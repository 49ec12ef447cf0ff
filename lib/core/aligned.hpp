#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace steadfast {

template <class T>
struct CacheLineAllocator {
  using value_type = T;
  static constexpr std::align_val_t alignment{64};

  CacheLineAllocator() = default;
  template <class U>
  CacheLineAllocator(const CacheLineAllocator<U>& /*other*/) {}
  T* allocate(std::size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), alignment)); }
  void deallocate(T* memory, std::size_t /*count*/) { ::operator delete(memory, alignment); }
  bool operator==(const CacheLineAllocator&) const = default;
};

/// Storage for the vectorised kernels.
template <class T>
using AlignedVector = std::vector<T, CacheLineAllocator<T>>;

}  // namespace steadfast
