// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#ifdef __BYTE_ORDER__
static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
              "Rows go between memory and little-endian files as they are");
#endif

namespace vsa_pcl::io {

/// The type of a number in a file.
enum class Scalar {
  Int8,
  UInt8,
  Int16,
  UInt16,
  Int32,
  UInt32,
  Int64,
  UInt64,
  Float,
  Double
};

/// Calls `function` with a zero of the C++ type that `type` stands for.
template <typename Function>
auto
withType(Scalar type, Function function)
{
  switch (type) {
  case Scalar::Int8:
    return function(std::int8_t{});
  case Scalar::UInt8:
    return function(std::uint8_t{});
  case Scalar::Int16:
    return function(std::int16_t{});
  case Scalar::UInt16:
    return function(std::uint16_t{});
  case Scalar::Int32:
    return function(std::int32_t{});
  case Scalar::UInt32:
    return function(std::uint32_t{});
  case Scalar::Int64:
    return function(std::int64_t{});
  case Scalar::UInt64:
    return function(std::uint64_t{});
  case Scalar::Float:
    return function(float{});
  case Scalar::Double:
    break;
  }
  return function(double{});
}

inline std::size_t
sizeOf(Scalar type)
{
  return withType(type, [](auto zero) { return sizeof zero; });
}

/// Returns the value at an address that need not be aligned.
template <typename T>
T
load(const char* bytes)
{
  T value;
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

template <typename T>
void
store(T value, char* bytes)
{
  std::memcpy(bytes, &value, sizeof value);
}

inline double
loadAsDouble(Scalar type, const char* bytes)
{
  return withType(type, [bytes](auto zero) {
    return static_cast<double>(load<decltype(zero)>(bytes));
  });
}

} // namespace vsa_pcl::io
