cmake_minimum_required(VERSION 3.18)
project(planar_mesh)

find_package(PCL 1.12 REQUIRED COMPONENTS io)
find_package(vsa_pcl 1.0 REQUIRED)

add_executable(planar_mesh planar_mesh.cpp)
target_link_libraries(planar_mesh vsa_pcl::vsa_pcl ${PCL_LIBRARIES})

add_executable(city_model city_model.cpp)
target_link_libraries(city_model vsa_pcl::vsa_pcl)
