// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vector>

#if defined(__GNUC__) && defined(__x86_64__)
/// Defined where single functions can be compiled for wider vectors than the rest. The
/// whole program must keep PCL's flags, or it frees PCL's clouds with the wrong
/// alignment.
#define VSA_PCL_DISPATCH
#endif

namespace vsa_pcl {

enum class InstructionSet { portable, avx2, avx512 };

/// Those that this processor runs, narrowest first.
std::vector<InstructionSet>
availableInstructionSets();

/// The one that all threads use: the widest, unless a test has chosen another.
InstructionSet
activeInstructionSet();

void
chooseInstructionSet(InstructionSet instructions);

#ifdef VSA_PCL_DISPATCH
template <typename Work>
__attribute__((target("avx2"), flatten)) void
runWithAvx2(const Work& work)
{
  work();
}
#endif

/// Runs `work()`, with all that it inlines compiled for wide vectors if the processor
/// has them. The arithmetic is the same. It must not allocate for Eigen.
template <typename Work>
void
withWideVectors(const Work& work)
{
#ifdef VSA_PCL_DISPATCH
  if (activeInstructionSet() != InstructionSet::portable) {
    runWithAvx2(work);
    return;
  }
#endif
  work();
}

} // namespace vsa_pcl
