// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/segmentation/primitives/kinds.h>

#include <algorithm>

namespace vsa_pcl {

Kinds
Kinds::all()
{
  Kinds kinds;
  kinds.bits_ = (1U << kind_names.size()) - 1;
  return kinds;
}

Kinds
Kinds::named(const std::vector<std::string>& names)
{
  Kinds kinds;
  for (const std::string& name : names) {
    const auto* const found = std::find(kind_names.begin(), kind_names.end(), name);
    require(found != kind_names.end() || name == "all",
            "There is no primitive '" + name +
                "'. Choose all, or some of cylinder, sphere, cone and torus.");
    if (found == kind_names.end())
      kinds = all();
    else
      kinds.add(static_cast<Kind>(found - kind_names.begin()));
  }
  return kinds;
}

void
Kinds::add(Kind kind)
{
  require(kind >= Kind::plane && kind <= Kind::torus,
          "A primitive type is of no known kind.");
  bits_ |= 1U << static_cast<unsigned>(kind);
}

std::vector<Kind>
Kinds::curved() const
{
  std::vector<Kind> list;
  for (const Kind kind : {Kind::cylinder, Kind::sphere, Kind::cone, Kind::torus})
    if (has(kind))
      list.push_back(kind);
  return list;
}

} // namespace vsa_pcl
