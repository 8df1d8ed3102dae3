// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/scalar.h>

#include <string>
#include <vector>

namespace vsa_pcl::io {

/// A field that a labelled cloud has beside those of its input.
struct AddedField {
  std::string name;
  const char* description;           ///< For LAS, in under 32 characters
  Scalar type;                       ///< Of four bytes
  std::vector<std::uint32_t> values; ///< For each row, the bytes of that type
};

using AddedFields = std::vector<AddedField>;

inline AddedField
labelField(std::vector<std::uint32_t> labels)
{
  return {"label", "Planar region, or 0", Scalar::UInt32, std::move(labels)};
}

inline AddedField
objectField(std::vector<std::uint32_t> objects)
{
  return {"object", "Object, or 0", Scalar::UInt32, std::move(objects)};
}

inline AddedField
distanceField(const std::vector<float>& distances)
{
  AddedField field{"distance", "Signed distance from region", Scalar::Float, {}};
  for (const float distance : distances)
    std::memcpy(&field.values.emplace_back(), &distance, sizeof distance);
  return field;
}

/// An input's field that had to make way for an added one.
struct RenamedField {
  std::string name;
  std::string kept_as;

  /// For the user.
  std::string
  toText() const
  {
    return "the input's field '" + name + "' is kept as '" + kept_as + "'";
  }
};

using RenamedFields = std::vector<RenamedField>;

} // namespace vsa_pcl::io
