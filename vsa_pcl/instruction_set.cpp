// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/instruction_set.h>

namespace vsa_pcl {

std::vector<InstructionSet>
availableInstructionSets()
{
  std::vector<InstructionSet> sets{InstructionSet::portable};
#ifdef VSA_PCL_DISPATCH
  if (__builtin_cpu_supports("avx2"))
    sets.push_back(InstructionSet::avx2);
  if (__builtin_cpu_supports("avx512f"))
    sets.push_back(InstructionSet::avx512);
#endif
  return sets;
}

} // namespace vsa_pcl
