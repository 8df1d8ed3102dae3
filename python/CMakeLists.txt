find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 REQUIRED CONFIG)

pybind11_add_module(_core MODULE NO_EXTRAS
  bindings/buildings.cpp bindings/engine.cpp bindings/laz.cpp bindings/module.cpp
  bindings/regions.cpp bindings/source.cpp bindings/tiles.cpp bindings/tracker.cpp
  bindings/writers.cpp)
target_link_libraries(_core PRIVATE vsa_pcl_io)
target_compile_definitions(_core PRIVATE VSA_PCL_VERSION="${PROJECT_VERSION}")
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  target_compile_options(_core PRIVATE -O1) # It only converts, and compiles twice as fast
endif()
# GCC finds this in pybind11's conversion to Eigen.
target_compile_options(_core PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)

if(SKBUILD)
  install(TARGETS _core LIBRARY DESTINATION vsa_pcl)
  return()
endif()

# The build folder gets the package, as links to its sources, and its tools.
set(package ${CMAKE_CURRENT_BINARY_DIR}/vsa_pcl)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/vsa_pcl vsa_pcl/*)
foreach(source ${sources})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/vsa_pcl/${source} ${package}/${source} SYMBOLIC)
endforeach()
foreach(tool bag tiles)
  configure_file(tool.in ${PROJECT_BINARY_DIR}/pcl_vsa_${tool} @ONLY)
endforeach()
add_custom_target(vsa_pcl_python DEPENDS _core)

if(VSA_PCL_BUILD_TESTS AND VSA_PCL_BUILD_TOOLS)
  foreach(name package tiles)
    add_test(NAME Python.${name} COMMAND Python::Interpreter -B -m pytest -q -p no:cacheprovider
      ${PROJECT_SOURCE_DIR}/test/python/${name})
    set_tests_properties(Python.${name} PROPERTIES TIMEOUT 600
      ENVIRONMENT "PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR};VSA_PCL_TOOLS=${PROJECT_BINARY_DIR}")
  endforeach()
endif()
