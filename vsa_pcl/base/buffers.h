// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace vsa_pcl {

/// Keeps the large blocks of memory that one run frees for the next to take. The C
/// library would give them back to the system, and touching fresh memory can take a
/// third of a depth frame's time.
class BufferStore {
public:
  /// A cloud that needs more is not one of a stream.
  static constexpr std::size_t most_bytes = std::size_t{256} << 20;

  /// While this lives, the Buffers of its thread draw on the store. They may outlive
  /// both.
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
  /// A copy has no share in the blocks.
  BufferStore(const BufferStore& /*other*/) {}
  BufferStore&
  operator=(const BufferStore& other);

  /// Frees the blocks that have lain unused since the last call.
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

/// Stands for a value that is written later.
struct Unfilled {};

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
  construct(T* place, Unfilled /*later*/)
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

/// A vector that grows with the cloud.
template <typename T>
using Buffer = std::vector<T, BufferAllocator<T>>;

/// A Buffer whose every value the caller will write. That may be in parallel, whereas
/// one thread would have to touch all its fresh memory to fill it with zeros.
template <typename T>
Buffer<T>
unfilled(std::size_t size)
{
  const std::vector<Unfilled> places(size);
  return Buffer<T>(places.begin(), places.end());
}

} // namespace vsa_pcl
