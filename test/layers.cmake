# Fails if a folder of the engine includes from one that it must not know.
# Usage: cmake -P test/layers.cmake

set(engine ${CMAKE_CURRENT_LIST_DIR}/../vsa_pcl)
set(layers base geometry search scan partition segmentation tracking meshing io)
# Within a layer, these serve the folders beside them. The others keep to themselves.
set(shared meshing/faces meshing/outline io/stream io/table)

file(GLOB_RECURSE files RELATIVE ${engine} ${engine}/*.h ${engine}/*.cpp)
if(NOT files)
  message(FATAL_ERROR "There is no engine in ${engine}")
endif()
foreach(file ${files})
  get_filename_component(folder ${file} DIRECTORY)
  string(REGEX MATCH "^[a-z]+" layer "${folder}")
  list(FIND layers "${layer}" depth)
  file(STRINGS ${engine}/${file} lines REGEX "^#(include <|pragma omp parallel)")
  foreach(line ${lines})
    if(line MATCHES "<pcl/|<iostream>" OR (line MATCHES "<cstdio>" AND NOT layer STREQUAL io))
      message(SEND_ERROR "${file} knows PCL or prints: ${line}")
    elseif(line MATCHES "omp parallel" AND NOT file STREQUAL base/parallel.cpp)
      message(SEND_ERROR "${file} starts threads of its own")
    elseif(line MATCHES "<vsa_pcl/(([a-z]+)/?[a-z]*)/[a-z_]+.h>" AND folder)
      set(other ${CMAKE_MATCH_1})
      list(FIND layers ${CMAKE_MATCH_2} other_depth)
      list(FIND shared ${other} is_shared)
      if(other_depth GREATER depth OR
         (other MATCHES "/" AND is_shared EQUAL -1 AND NOT other STREQUAL folder AND
          NOT other MATCHES "^${folder}/"))
        message(SEND_ERROR "${file} must not ${line}")
      endif()
    endif()
  endforeach()
endforeach()
