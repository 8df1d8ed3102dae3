// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/table.h>

#include <string_view>

// What the bytes of a LAS point mean.
namespace vsa_pcl::io::las {

struct File;

constexpr unsigned last_point_format = 10;

/// From this one on, a point has the wider flags and class of LAS 1.4.
constexpr unsigned first_wide_format = 6;

/// The parts that follow the common one.
enum Part : unsigned { gps_time = 1, rgb = 2, infrared = 4, waveform = 8 };
constexpr std::array<unsigned, last_point_format + 1> parts_of_format{
    0,
    gps_time,
    rgb,
    gps_time | rgb,
    gps_time | waveform,
    gps_time | rgb | waveform,
    gps_time,
    gps_time | rgb,
    gps_time | rgb | infrared,
    gps_time | waveform,
    gps_time | rgb | infrared | waveform};

struct Scaling {
  double factor;
  double offset;
};

/// One value or several in a point. Only a single one has bits or a scaling.
struct Dimension {
  Field stored;
  unsigned first_bit = 0;
  unsigned bits = 0; ///< 0 if it fills its bytes
  std::optional<Scaling> scaling = {};
};

/// Of a point in this format, without extra bytes.
std::size_t
standardBytes(unsigned format);

/// The name, type and count that a descriptor gives, or nothing if the type is unknown.
std::optional<Field>
describedField(std::string_view bytes);

/// The bytes at the end of each point that no descriptor tells of.
std::size_t
undescribedBytes(const File& file);

/// They cover every bit of a point, and start with x, y and z.
std::vector<Dimension>
dimensionsOf(const File& file);

} // namespace vsa_pcl::io::las
