// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/buffers.h>

#include <new>
#include <utility>

namespace vsa_pcl {
namespace {

/// Smaller blocks bypass the pool, since the C library reuses them itself.
constexpr std::size_t min_bytes = std::size_t{32} << 10;
/// A new block gets 1/16 of spare room, since the next frame may have slightly more
/// points than this one.
constexpr std::size_t spare_divisor = 16;
/// A block is reused only for a request of more than half its size.
constexpr std::size_t max_waste = 2;

thread_local BufferStore* in_use = nullptr;

} // namespace

/// The header that precedes the memory of each large Buffer.
struct alignas(std::max_align_t) BufferStore::Block {
  std::size_t bytes;
  Block* next = nullptr;
  bool is_idle = false;
};

BufferStore::Use::Use(BufferStore& store) : previous_(std::exchange(in_use, &store)) {}

BufferStore::Use::~Use()
{
  in_use = previous_;
}

BufferStore::~BufferStore()
{
  while (first_ != nullptr)
    ::operator delete(std::exchange(first_, first_->next));
}

BufferStore&
BufferStore::operator=(const BufferStore& /*other*/) // NOLINT(*-self-assignment)
{
  return *this;
}

void
BufferStore::dropIdle()
{
  for (Block** link = &first_; *link != nullptr;)
    if (Block* block = *link; std::exchange(block->is_idle, true)) {
      *link = block->next;
      bytes_ -= block->bytes;
      ::operator delete(block);
    }
    else
      link = &block->next;
}

void*
BufferStore::allocate(std::size_t bytes)
{
  if (bytes < min_bytes)
    return ::operator new(bytes);
  if (in_use != nullptr) {
    Block** best = nullptr;
    for (Block** link = &in_use->first_; *link != nullptr; link = &(*link)->next)
      if (const std::size_t size = (*link)->bytes;
          size >= bytes && size / max_waste < bytes &&
          (best == nullptr || size < (*best)->bytes))
        best = link;
    if (best != nullptr) {
      Block* block = std::exchange(*best, (*best)->next);
      in_use->bytes_ -= block->bytes;
      return block + 1;
    }
    bytes += bytes / spare_divisor;
  }
  return new (::operator new(sizeof(Block) + bytes)) Block{bytes} + 1;
}

void
BufferStore::deallocate(void* memory, std::size_t bytes) noexcept
{
  if (bytes < min_bytes) {
    ::operator delete(memory);
    return;
  }
  Block* block = static_cast<Block*>(memory) - 1;
  if (in_use == nullptr || in_use->bytes_ + block->bytes > max_bytes) {
    ::operator delete(block);
    return;
  }
  *block = {block->bytes, std::exchange(in_use->first_, block)};
  in_use->bytes_ += block->bytes;
}

} // namespace vsa_pcl
