# SPDX-License-Identifier: BSD-3-Clause
"""pcl_vsa_tiles: many LAS or LAZ files as one cloud. Only the tool is public; see docs/tiles.md."""
