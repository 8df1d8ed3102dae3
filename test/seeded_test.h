// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <gtest/gtest.h>

#include <random>

namespace vsa_pcl::test {

/// A test whose parameter is the seed of its random numbers.
class SeededTest : public ::testing::TestWithParam<int> {
protected:
  double
  between(double low, double high)
  {
    return std::uniform_real_distribution<double>(low, high)(random);
  }

  std::mt19937 random{static_cast<unsigned>(GetParam())};
};

} // namespace vsa_pcl::test
