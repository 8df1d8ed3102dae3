# SPDX-License-Identifier: BSD-3-Clause
"""pcl_vsa_bag. This module is private; `vsa_pcl.ros` has the public conversions."""
