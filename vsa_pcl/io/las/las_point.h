// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/table.h>

#include <string_view>

// What the bytes of a LAS point mean.
namespace vsa_pcl::io::las {

struct File;

constexpr unsigned last_point_format = 10;

/// Point formats from this one on have the wider flags and class of LAS 1.4.
constexpr unsigned first_wide_format = 6;

/// The optional parts of a point record, which follow the part that all formats share.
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

/// A dimension of a point record. Only a scalar one can be a bit field or be scaled.
struct Dimension {
  Field stored;
  unsigned first_bit = 0;
  unsigned bits = 0; ///< 0 unless it is a bit field
  std::optional<Scaling> scaling = {};
};

/// Returns the size of a point record in this format, without extra bytes.
std::size_t
standardBytes(unsigned format);

/// Returns a descriptor's name, type and count, or nothing if its type is unknown.
std::optional<Field>
describedField(std::string_view bytes);

/// Returns the number of bytes at the end of each point that no descriptor covers.
std::size_t
undescribedBytes(const File& file);

/// Returns the file's dimensions. They cover every bit of a point, and start with x, y
/// and z.
std::vector<Dimension>
dimensionsOf(const File& file);

} // namespace vsa_pcl::io::las
