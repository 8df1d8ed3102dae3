// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace vsa_pcl {

/// A memory pool that keeps the large blocks freed by one run for reuse in the next
/// run. The C library would return them to the system, and the page faults on fresh
/// memory can take a third of the time for a depth frame.
class BufferStore {
public:
  /// The capacity of the pool. A cloud that needs more is unlikely to be part of
  /// a stream.
  static constexpr std::size_t max_bytes = std::size_t{256} << 20;

  /// A scope guard. While it exists, the Buffers of its thread allocate from the store.
  /// A Buffer may outlive both the guard and the store.
  class Use {
  public:
    explicit Use(BufferStore& store);
    ~Use();
    Use(const Use&) = delete;
    Use&
    operator=(const Use&) = delete;

  private:
    BufferStore* previous_;
  };

  BufferStore() = default;
  ~BufferStore();
  /// A copy starts empty and shares no blocks with the original.
  BufferStore(const BufferStore& /*other*/) {}
  BufferStore&
  operator=(const BufferStore& other);

  /// Frees the blocks that have not been used since the previous call.
  void
  dropIdle();

  std::size_t
  bytes() const
  {
    return bytes_;
  }

  static void*
  allocate(std::size_t bytes);

  static void
  deallocate(void* memory, std::size_t bytes) noexcept;

private:
  struct Block;

  Block* first_ = nullptr;
  std::size_t bytes_ = 0;
};

/// A tag that makes BufferAllocator leave a value uninitialized.
struct Uninitialized {
  /// libc++ asks for this conversion, although the allocator never calls it.
  template <typename T>
  operator T() const
  {
    return T();
  }
};

template <typename T>
struct BufferAllocator {
  using value_type = T;

  BufferAllocator() = default;

  template <typename Other>
  BufferAllocator(const BufferAllocator<Other>& /*other*/)
  {}

  T*
  allocate(std::size_t count)
  {
    static_assert(alignof(T) <= alignof(std::max_align_t));
    return static_cast<T*>(BufferStore::allocate(count * sizeof(T)));
  }

  void
  deallocate(T* memory, std::size_t count) noexcept
  {
    BufferStore::deallocate(memory, count * sizeof(T));
  }

  void
  construct(T* place, Uninitialized /*later*/)
  {
    new (place) T;
  }

  bool
  operator==(const BufferAllocator& /*other*/) const
  {
    return true;
  }

  bool
  operator!=(const BufferAllocator& /*other*/) const
  {
    return false;
  }
};

/// A vector whose memory comes from the thread's BufferStore, if it has one. Use it for
/// arrays whose size grows with the cloud.
template <typename T>
using Buffer = std::vector<T, BufferAllocator<T>>;

/// Returns a Buffer of uninitialized values, all of which the caller must write. The
/// caller can do so in parallel, whereas zero-filling would make one thread take all
/// the page faults.
template <typename T>
Buffer<T>
uninitialized(std::size_t size)
{
  const std::vector<Uninitialized> places(size);
  return Buffer<T>(places.begin(), places.end());
}

} // namespace vsa_pcl
