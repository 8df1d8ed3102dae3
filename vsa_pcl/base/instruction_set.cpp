// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/instruction_set.h>

#include <atomic>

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

namespace {

std::atomic<InstructionSet>&
active()
{
  static std::atomic<InstructionSet> instructions{availableInstructionSets().back()};
  return instructions;
}

} // namespace

InstructionSet
activeInstructionSet()
{
  return active();
}

void
chooseInstructionSet(InstructionSet instructions)
{
  active() = instructions;
}

} // namespace vsa_pcl
