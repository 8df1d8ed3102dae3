"""From a depth image in millimetres to its labels. Usage: from_depth.py DEPTH.npy LABELS.npy"""
import sys

import numpy as np

import vsa_pcl

fx, fy, cx, cy = 525.0, 525.0, 319.5, 239.5
depth = np.load(sys.argv[1])
z = np.where(depth > 0, depth / 1000, np.nan)
row, column = np.indices(depth.shape)
regions = vsa_pcl.segment(np.dstack([(column - cx) / fx * z, (row - cy) / fy * z, z]))
print(regions)
np.save(sys.argv[2], regions.labels)
