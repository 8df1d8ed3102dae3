"""From and to laspy. Usage: with_laspy.py SCAN.las LABELLED.las"""
import sys

import laspy

import vsa_pcl

scan = laspy.read(sys.argv[1])
regions = vsa_pcl.segment(scan.xyz, tolerance=0.15, min_size=30)
print(regions)

scan.add_extra_dim(laspy.ExtraBytesParams("label", "uint32"))
scan["label"] = regions.labels
scan.write(sys.argv[2])
