# How our own targets are compiled. None of it reaches a project that includes this one.

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# Most of a file's time goes to the templates of Eigen and PCL, so the files of a folder are
# compiled as one. The names that are private to them must differ.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
if(CMAKE_UNITY_BUILD AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wno-subobject-linkage>) # It takes them for headers
endif()

if(top_level)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
endif()

if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  if(top_level)
    add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${VSA_PCL_WERROR}>:-Werror>)
  elseif(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    add_compile_options(-O2 -DNDEBUG) # Unoptimised, Eigen is too slow to use
  endif()
endif()

if(MINGW)
  add_compile_options(-Wa,-mbig-obj) # Eigen's templates need more sections than COFF has
endif()
if(VSA_PCL_SANITIZERS)
  add_compile_options(-fsanitize=${VSA_PCL_SANITIZERS} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${VSA_PCL_SANITIZERS})
endif()

# What is installed finds our shared libraries beside it, and a PCL in any prefix.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
if(BUILD_SHARED_LIBS)
  set(origin $ORIGIN)
  if(APPLE)
    set(origin @loader_path)
  endif()
  file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  list(APPEND CMAKE_INSTALL_RPATH ${origin} ${origin}/${bin_to_lib})
endif()
