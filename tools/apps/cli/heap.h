// SPDX-License-Identifier: BSD-3-Clause
#pragma once

namespace vsa_pcl::cli {

/// A tool runs once, so every page that it touches is new, and in a virtual machine the
/// page faults can take as long as the work. With glibc, this makes the process reuse
/// the memory that it frees and take large pages. It is for a program to call, first
/// thing; a library has no business doing so.
void
prepareHeap();

} // namespace vsa_pcl::cli
