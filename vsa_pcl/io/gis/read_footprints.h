// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/units.h>
#include <vsa_pcl/meshing/footprint.h>

#include <filesystem>

namespace vsa_pcl::io {

struct Cadastre {
  Footprints footprints;
  std::vector<std::string> warnings; ///< Each is a whole message for the user
};

struct CadastreOptions {
  std::string
      id_field; ///< The property that has the id, or empty for the feature's own
  CoordinateSystem system; ///< The cloud's
};

/// Reads footprints from GeoJSON, as docs/buildings.md describes it. `name` appears in
/// messages. Throws FileError.
Cadastre
parseFootprints(std::string_view text,
                const std::string& name,
                const CadastreOptions& options);

/// The same from a file, in any of the usual encodings.
Cadastre
readFootprints(const std::filesystem::path& path, const CadastreOptions& options);

} // namespace vsa_pcl::io
