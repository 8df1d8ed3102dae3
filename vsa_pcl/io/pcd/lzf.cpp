// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/pcd/lzf.h>

#include <cstring>

namespace vsa_pcl::io {

bool
unpackLzf(std::string_view packed, char* unpacked, std::size_t bytes)
{
  // A control byte has a kind in its top three bits and a value in the other five. Kind
  // 0 is a literal run. Any other kind is the length of a back-reference, and kind 7 is
  // followed by a byte that adds to the length.
  constexpr unsigned value_bits = 5;
  constexpr std::size_t long_repeat = 7;
  std::size_t next = 0;
  std::size_t done = 0;
  const auto take = [&]() -> std::size_t {
    return static_cast<unsigned char>(packed[next++]);
  };
  while (next < packed.size()) {
    const std::size_t start = take();
    const std::size_t kind = start >> value_bits;
    const std::size_t value = start - (kind << value_bits);
    const std::size_t follow = kind == 0 ? value + 1 : kind == long_repeat ? 2 : 1;
    if (follow > packed.size() - next)
      return false;
    const std::size_t length =
        kind == 0 ? follow : 2 + kind + (kind == long_repeat ? take() : 0);
    const std::size_t back = kind == 0 ? 0 : 1 + (value << 8U) + take();
    if (length > bytes - done || back > done)
      return false;

    char* to = unpacked + done;
    if (kind == 0)
      next += packed.copy(to, length, next);
    else if (back >= length)
      std::memcpy(to, to - back, length);
    else
      for (char* byte = to; byte != to + length; ++byte) // The ranges overlap
        *byte = *(byte - back);
    done += length;
  }
  return done == bytes;
}

} // namespace vsa_pcl::io
