// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vector>

#if defined(__GNUC__) && defined(__x86_64__)
/// Defined if the compiler supports runtime dispatch, in which single functions are
/// compiled for wider SIMD instructions than the rest. The program as a whole must keep
/// PCL's compiler flags, or it would free PCL's clouds with the wrong alignment.
#define VSA_PCL_DISPATCH
#endif

namespace vsa_pcl {

enum class InstructionSet { portable, avx2, avx512 };

/// Returns the instruction sets that this processor supports, narrowest first.
std::vector<InstructionSet>
availableInstructionSets();

/// Returns the instruction set that all threads use. It is the widest available, unless
/// a test has chosen another.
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

/// Runs `work()`, using a version compiled for AVX2 (with everything that it inlines)
/// if the processor supports that. The results are the same either way. `work` must not
/// make Eigen allocate memory.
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
