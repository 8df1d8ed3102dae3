"""The sizes of the things in a depth image in millimetres. Usage: measure_cartons.py DEPTH.npy"""
import sys

import numpy as np

import vsa_pcl

fx, fy, cx, cy = 525.0, 525.0, 319.5, 239.5
depth = np.load(sys.argv[1])
z = np.where(depth > 0, depth / 1000, np.nan)
row, column = np.indices(depth.shape)
points = np.dstack([(column - cx) / fx * z, (row - cy) / fy * z, z])
for thing in vsa_pcl.mesh(points, method="objects").objects:
    length, width, height = 100 * thing.box.size
    print(f"{thing.shape}: {length:.0f} x {width:.0f} x {height:.0f} cm", thing.doubt)
