"""From and to Open3D. Usage: with_open3d.py CLOUD.ply MESH.ply"""
import sys

import numpy as np
import open3d

import vsa_pcl

cloud = open3d.io.read_point_cloud(sys.argv[1])
mesh = vsa_pcl.mesh(np.asarray(cloud.points))
print(mesh)

triangles = open3d.geometry.TriangleMesh(open3d.utility.Vector3dVector(mesh.vertices),
                                         open3d.utility.Vector3iVector(mesh.triangles))
open3d.io.write_triangle_mesh(sys.argv[2], triangles)
