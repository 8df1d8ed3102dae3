// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/index.h>

namespace vsa_pcl {

/// As 0xRRGGBB.
using Colours = std::vector<std::uint32_t>;

constexpr std::uint32_t unassigned_colour = 0x808080;

/// How different two colours look: their distance in CIELAB, where black to white is
/// 100.
double
contrast(std::uint32_t a, std::uint32_t b);

/// A colour for each label from 0, which is grey. Label n takes entry n of the palette,
/// unless that is hard to tell from grey, black, white or a neighbour. `neighbours`
/// lists, for each region from 0, those that it borders on.
Colours
chooseColours(const Colours& palette, const std::vector<Indices>& neighbours);

} // namespace vsa_pcl
