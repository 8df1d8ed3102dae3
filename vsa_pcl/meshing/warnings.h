// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/result.h>

namespace vsa_pcl {

/// What a front end calls the settings that a warning names.
struct Vocabulary {
  std::string ground;
  std::string objects_method;
  std::string building_method;
  std::string primitives;
  std::string up;
};

/// Sentences for the user on the figures of a mesh that rest on a guess, and on the
/// points that gave no building or object.
std::vector<std::string>
listWarnings(const Meshing& meshing, const Vocabulary& words);

/// A sentence for the user, who knows each region by the name at its label.
std::string
describe(const Omission& omission, const std::vector<std::uint32_t>& names);

} // namespace vsa_pcl
